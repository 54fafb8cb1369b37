/** Entities in the JSON style of OData's CSDL, by class and property name. */
export interface CsdlDocument {
  readonly $Version: '4.0';
  readonly $EntityContainer: 'OData.Container';
  readonly entities: Readonly<Record<string, CsdlEntity>>;
  /** Views and query models. */
  readonly functions: Readonly<Record<string, CsdlFunction>>;
  readonly metadata: {
    readonly title: string;
    readonly baseUrl?: string;
    readonly generatedAt: string;
    readonly format: 'CSDL+JSON';
    readonly $Endpoint: '/$metadata';
  };
}

export interface CsdlEntity {
  readonly $Kind: 'EntityType';
  readonly $Key: readonly string[];
  readonly $Endpoint: string;
  readonly [property: string]: CsdlProperty | CsdlNavigation | string | readonly string[];
}

export interface CsdlProperty {
  readonly $Kind: 'Property';
  readonly $Type: string;
  readonly $Nullable: boolean;
  readonly $AutoIncrement?: true;
  readonly $DefaultValue?: string | number | boolean;
}

export interface CsdlNavigation {
  readonly $Kind: 'NavigationProperty';
  readonly $Type: string;
  /** From a property here to `Class/property`. Absent where a junction table lies between. */
  readonly $ReferentialConstraint?: Readonly<Record<string, string>>;
}

export interface CsdlFunction {
  readonly $Kind: 'QueryModel';
  readonly resultModel: string;
  readonly $Endpoint: string;
  readonly properties: Readonly<Record<string, Pick<CsdlProperty, '$Type' | '$Nullable'>>>;
}
