export const EXPORT_FORMATS = ['sql', 'json', 'mermaid', 'svg', 'csdl'] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];
