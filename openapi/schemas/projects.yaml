Project:
  required: [id]
  properties:
    id: {type: string, readOnly: true, description: The name in the path.}
    globalId: {type: string, readOnly: true, description: Absent if its file has no IfcProject.}
    name: Label
    description: {type: string}
    currency: {type: string, description: A code of ISO 4217.}
    exchangeRates:
      type: array
      maxItems: 2000
      description: IfcCurrencyRelationship. Each holds until the next of its currency.
      items:
        required: [currency, rate]
        properties:
          currency: {type: string, description: A code of ISO 4217.}
          rate: {type: number, exclusiveMinimum: 0, description: What one of it is in the project's currency.}
          from: Date
    schema: {$ref: "#/components/schemas/IfcSchema", description: Set at creation; IFC4 by default.}
    calendar: Reference
    statusDate: DateTime
    closedThrough: Date
    rules: SchedulingRules
    needsScheduling: {type: boolean, readOnly: true, description: The stored floats are older than the plan. A list leaves it out.}
    warnings: Warnings!
    counts: Counts!
    revision: {type: integer, readOnly: true}
    modified: {type: string, format: date-time, readOnly: true}
    damaged: {type: boolean, readOnly: true, description: "In a list: its record in the store is damaged."}
    deleted: {type: string, format: date-time, readOnly: true, description: "In the list of deleted projects: when."}
    identity: {type: integer, readOnly: true, description: "In that list: tells it from others of its name."}

Health:
  required: [status, version]
  properties:
    status: {const: ok}
    version: {type: string}

CopyInput:
  required: [id]
  properties:
    id: {type: string, description: The copy's name in paths. No project may have it.}
    name: Label
    description: {type: string}

Counts:
  required: [entities, resources, tasks, calendars]
  properties:
    entities: {type: integer}
    resources: {type: integer}
    tasks: {type: integer}
    calendars: {type: integer}

ImportReport:
  required: [format, schema, counts, created, updated, warnings]
  properties:
    format: {enum: [ifc, ifczip, ifcjson, ifcxml, csv, xlsx, mspdi, xer, p6xml]}
    schema: {$ref: "#/components/schemas/IfcSchema", description: The schema that the file was read with.}
    counts: Counts
    created: {type: integer, description: "How many resources, tasks and cost items are new; or days of a timesheet, or entries under its ids."}
    updated: {type: integer}
    kind: SheetKind
    columns: SheetColumns
    bill: {$ref: "#/components/schemas/Reference", description: The cost schedule that a bill went to.}
    replaced:
      type: array
      description: What resources had on the days that a timesheet has changed, up to 1,000.
      items:
        title: ReplacedDay
        x-with: [named]
        properties:
          resource: Reference
          date: Date
          workHours: {type: number}
          cost: {type: number}
    products:
      description: With `mode=update`.
      properties:
        vanished: ChangedProducts
        added: ChangedProducts
        foundByTag: {type: integer, description: How many have a new GlobalId and were found by their class and Tag.}
    mode: {enum: [add, update], description: "For a schedule: whether it was added as a plan of its own, or updated an earlier copy."}
    added: {type: array, items: PlanItem, description: What a schedule's update made.}
    removed: {type: array, items: PlanItem, description: What it deleted.}
    slipped:
      type: array
      description: The activities that it made finish later, the longest slip first.
      items:
        title: SlippedTask
        x-with: [named]
        properties:
          item: {enum: [Task]}
          globalId: GlobalId
          before: {type: string}
          after: {type: string}
          days: {type: integer, description: Calendar days.}
    overwritten:
      type: array
      description: The objects that were edited here since the last import, and now have the file's values.
      items:
        title: OverwrittenItem
        x-with: [named]
        properties:
          item: PlanItemType
          globalId: GlobalId
          fields: {type: array, items: {type: string, examples: [taskTime.scheduleDuration]}}
    finish:
      description: "For a schedule: the latest actual or forecast finish of the plan's activities."
      properties:
        before: {type: string}
        after: {type: string}
        days: {type: integer, description: Calendar days; negative if it is sooner.}
    cost:
      description: The project's planned cost; for a schedule, or a model with `mode=update`.
      properties:
        before: {type: number}
        after: {type: number}
        change: {type: number}
        unpriced: {type: array, items: Unpriced}
    warnings: Warnings

PlanItemType:
  enum: [Project, Calendar, Resource, Task, Assignment, Expense, Baseline]

PlanItem:
  x-with: [named]
  properties:
    item: PlanItemType
    globalId: GlobalId

ChangedProducts:
  type: array
  items:
    x-with: [named]
    properties:
      type: {type: string}
      globalId: GlobalId
      tasks: {type: array, items: Reference, description: Those that had it.}

Batch:
  required: [operations]
  properties:
    operations:
      type: array
      maxItems: 50000
      items:
        required: [method, path]
        properties:
          method: {enum: [POST, PUT, PATCH, DELETE]}
          path: {type: string, description: From the project on; it may have a query.}
          body: {type: object}
          ifMatch: {type: string}

BatchResults:
  required: [results]
  properties:
    warnings: {$ref: "#/components/schemas/Warnings", description: Those of all operations together.}
    results:
      type: array
      items:
        title: BatchResult
        required: [status]
        properties:
          status: {type: integer}
          globalId: {type: string}
          id: {type: string, description: Of an entry.}
          warnings: Warnings

Validation:
  required: [valid, errors, warnings, findings]
  properties:
    valid: {type: boolean, description: There is no error; there may be warnings.}
    errors: {type: integer}
    warnings: {type: integer}
    findings:
      type: array
      description: Errors first. At most 1,000 of each rule are listed.
      items:
        required: [severity, rule, detail]
        properties:
          severity: {enum: [error, warning]}
          rule: {type: string}
          object: {type: string, description: "Its GlobalId or, without one, its #id."}
          entity: {type: string, description: "Its #id in the export."}
          type: {type: string}
          name: {type: string}
          detail: {type: string}

ResourceClass:
  properties:
    type: {type: string}
    typeClass: {type: string}
    names:
      properties: {en: {type: string}, de: {type: string}, fr: {type: string}}
    predefinedTypes: {type: array, items: {type: string}}
    hasWork: {type: boolean}
    rateNames: {type: array, items: {type: string}}
    quantityName: {type: string}
    quantityTypes: {type: array, items: {type: string}}
    quantitySet: {type: string}
    fulfilledBy: {type: array, items: {type: string}}

Warnings:
  type: array
  description: What was accepted, but may not be what was meant. Warnings of one code are folded into the first.
  items:
    title: ReplyWarning
    required: [code, detail, count]
    properties:
      code: {type: string}
      detail: {type: string}
      line: {type: integer}
      count: {type: integer}
