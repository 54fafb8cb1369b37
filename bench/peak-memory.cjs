// Preloaded into a process that is measured. On Linux, maxRSS would include the peak of the parent that forked it.
const { appendFileSync, existsSync, readFileSync } = require('node:fs');

process.on('exit', () => {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  const kibibytes = /VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS;
  appendFileSync(process.env.PEAK_MEMORY_FILE, `${kibibytes}\n`);
});
