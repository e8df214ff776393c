Project:
  type: object
  additionalProperties: false
  properties:
    id: {type: string, readOnly: true, description: The name in the path.}
    globalId: {$ref: "#/components/schemas/GlobalId", readOnly: true}
    name: {$ref: "#/components/schemas/Label"}
    description: {type: string}
    currency: {type: string, description: A code of ISO 4217.}
    schema: {enum: [IFC4, IFC4X3_ADD2], description: Set at creation; IFC4 by default.}
    calendar: {$ref: "#/components/schemas/Reference"}
    counts: {$ref: "#/components/schemas/Counts"}
    revision: {type: integer, readOnly: true}
    modified: {type: string, format: date-time, readOnly: true}

Counts:
  type: object
  readOnly: true
  required: [entities, resources, tasks, calendars]
  additionalProperties: false
  properties:
    entities: {type: integer}
    resources: {type: integer}
    tasks: {type: integer}
    calendars: {type: integer}

ImportReport:
  type: object
  required: [format, schema, counts, created, updated, warnings]
  additionalProperties: false
  properties:
    format: {enum: [ifc]}
    schema: {enum: [IFC4, IFC4X3_ADD2], description: The schema that the file was read with.}
    counts: {$ref: "#/components/schemas/Counts"}
    created: {type: integer, description: How many resources and tasks are new.}
    updated: {type: integer}
    warnings:
      type: array
      description: Warnings of one code are folded into the first.
      items:
        type: object
        required: [code, detail, count]
        additionalProperties: false
        properties:
          code: {type: string}
          detail: {type: string}
          line: {type: integer}
          count: {type: integer}

Batch:
  type: object
  required: [operations]
  additionalProperties: false
  properties:
    operations:
      type: array
      maxItems: 50000
      items:
        type: object
        required: [method, path]
        additionalProperties: false
        properties:
          method: {enum: [POST, PUT, PATCH, DELETE]}
          path: {type: string, description: From the project on; it may have a query.}
          body: {type: object}
          ifMatch: {type: string}

BatchResults:
  type: object
  required: [results]
  additionalProperties: false
  properties:
    results:
      type: array
      items:
        type: object
        required: [status]
        additionalProperties: false
        properties:
          status: {type: integer}
          globalId: {type: string}
