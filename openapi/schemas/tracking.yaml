ByRate:
  description: A duration or an amount for each rate's name. A request may give one bare value, for Standard.
  title: ByRateName
  type: [object, string, number]
  additionalProperties: {type: [string, number]}

Amount:
  required: [value]
  properties:
    value: {type: number}
    unit: Unit

ActualsInput:
  properties:
    work: ByRate
    quantity:
      description: A number is in the unit of the base quantity.
      anyOf: [{type: number}, Amount]
    unit: Unit
    cost: {type: number, description: "What was invoiced, in place of the rates."}
    completion: {type: number, minimum: 0, maximum: 1}

Actuals:
  required: [date]
  properties:
    date: Date
    work: ByRate
    workHours: {type: number}
    quantity: {type: number}
    unit: Unit
    cost: {type: number}
    isInvoiced: {type: boolean}
    warnings: Warnings
    completion: {type: number}
    unpriced: {type: string, description: Why it has no cost.}

Entry:
  description: What a resource did or cost on one date. Its figures may be negative.
  required: [resource, date]
  properties:
    id: {type: string, maxLength: 255, description: What came with its day or with a file has none.}
    resource: Reference
    task: Reference
    tasks: {type: array, readOnly: true, items: {type: string}, description: "In place of `task`, if it named none and is shared among several."}
    date: Date
    work: ByRate
    workHours: {type: number, readOnly: true}
    quantity:
      description: A number is in the unit of the base quantity.
      anyOf: [{type: number}, Amount]
    unit: Unit
    invoiced: {type: number, description: It takes the place of the rates.}
    completion: {type: number, minimum: 0, maximum: 1}
    classification:
      description: A cost code, alone or with its system.
      anyOf:
        - {type: string}
        - title: CostCode
          required: [identification]
          properties: {system: {type: string}, identification: {type: string}}
    note: {type: string, maxLength: 10000}
    cost: {type: number, readOnly: true}
    revenue: {type: number, readOnly: true}
    unpriced: {type: string, readOnly: true, description: Why it has no cost.}
    warnings: Warnings!

EntryList:
  required: [items, total]
  properties:
    items: {type: array, items: Entry}
    total: {type: integer}
    next: {type: string, description: The path of the next page.}

CostControl:
  required: [plan, committed, actual, remaining, forecast, unpriced, rows]
  x-with: [controlled, earnings]
  properties:
    baseline: Reference
    currency: {type: string}
    unpriced: {type: array, items: Unpriced}
    progressFromHours: AssumedProgress
    rows:
      type: array
      items:
        required: [plan, committed, actual, remaining, forecast]
        x-with: [named, grouped, controlled, earnings]
        properties:
          progressFromHours: {type: boolean, description: What remains of it rests on hours alone.}

AssumedProgress:
  type: array
  description: The allocations that nobody has reported on, so that their hours are taken for their progress. Absent if there are none.
  items:
    title: AssumedAllocation
    x-with: [named, charged]
    properties: {}

GroupLabel:
  x-with: [named]
  properties:
    key: {type: string}

Losses:
  description: What a deletion takes with it. Only a dry run gives the figures.
  properties:
    detail: {type: string}
    objects: {type: integer, description: Beside the one that is named.}
    entries: {type: integer, description: Those that go with their resources.}
    workHours: {type: number}
    cost: {type: number}
    withoutTask:
      description: The entries that stay, and lose their task.
      properties:
        entries: {type: integer}
        workHours: {type: number}
        cost: {type: number}
    warnings: Warnings

ActualsList:
  required: [items, total]
  properties:
    items: {type: array, items: Actuals}
    total: {type: integer}

SeriesByRate:
  type: array
  items:
    title: TimedValues
    required: [time, values]
    properties:
      time: {type: string}
      values: ByRate

SeriesOfRatios:
  type: array
  items:
    title: TimedRatio
    required: [time, value]
    properties:
      time: {type: string}
      value: {type: number}

Series:
  description: Work and cost are what each entry adds; completion is the level reached.
  properties:
    scheduleWork: SeriesByRate
    actualWork: SeriesByRate
    remainingWork: SeriesByRate
    scheduleCost: SeriesByRate
    actualCost: SeriesByRate
    remainingCost: SeriesByRate
    scheduleCompletion: SeriesOfRatios
    actualCompletion: SeriesOfRatios

BaselineInput:
  x-with: [named]
  properties:
    globalId: Reference
    description: {type: string}
    creationDate: DateTime

BaselinePatch:
  description: A baseline's other fields may be sent back with these, and change nothing.
  properties:
    globalId: GlobalId!
    start: DateTime!
    finish: DateTime!
    cost: {type: number, readOnly: true}
    workHours: {type: number, readOnly: true}
    unpriced: {type: array, readOnly: true, items: Unpriced}
    warnings: Warnings!
    etag: {type: string, readOnly: true}
    affected: Affected!
    identification: {type: [string, "null"]}
    name: {type: [string, "null"]}
    description: {type: [string, "null"]}
    creationDate: DateTime

BaselineTask:
  x-with: [identity, occurrence, copied]
  properties:
    status: Label
    workMethod: Label
    isMilestone: {type: boolean}
    priority: {type: integer}
    taskTime: TaskTime
    predecessors: {type: array, items: Link}

BaselineResource:
  x-with: [identity, occurrence, copied]
  properties:
    tasks: References
    usage: Usage
    baseCosts: Rates
    baseQuantity: Quantity

Baseline:
  description: One that holds no resources, as Bonsai's do, has only dates.
  x-with: [named]
  properties:
    globalId: GlobalId
    description: {type: string}
    creationDate: DateTime
    start: DateTime
    finish: DateTime
    cost: {type: number}
    workHours: {type: number}
    unpriced: {type: array, items: Unpriced}
    warnings: Warnings

AmountVariance:
  required: [current]
  properties:
    baseline: {type: number}
    current: {type: number}
    variance: {type: number, description: Current less baseline.}

DateVariance:
  properties:
    baseline: DateTime
    current: DateTime
    variance: {type: integer, description: Calendar days later than in the baseline.}

Variance:
  required: [cost, workHours, unpriced, rows]
  x-with: [compared]
  properties:
    baseline: Reference
    against: {type: string, description: The id of the project that takes the place of a baseline.}
    currency: {type: string}
    unpriced: {type: array, items: Unpriced}
    rows:
      type: array
      description: Each has its own figures, without its children's, so they add up.
      items:
        required: [status]
        x-with: [named, grouped, compared]
        properties:
          status: {enum: [unchanged, changed, added, removed]}

EarnedValue:
  required: [date, bac, pv, ev, ac, cv, sv, unpriced, rows]
  x-with: [earned]
  properties:
    date: Date
    baseline: Reference
    currency: {type: string}
    unpriced: {type: array, items: Unpriced}
    progressFromHours: AssumedProgress
    rows:
      type: array
      items:
        x-with: [named, grouped, earned]
        properties: {}
    periods:
      type: array
      description: Running totals at the end of each period. `ev` and `ac` stop at the date.
      items:
        required: [start, pv]
        properties:
          start: Date
          pv: {type: number}
          ev: {type: number}
          ac: {type: number}

EstimateInput:
  description: It needs `products`, a `selection` or a `groupBy`.
  properties:
    products: {type: array, items: Reference}
    selection: Selection
    groupBy: {type: string, description: "Makes a programme with a summary for each group, as `by` has them in a take-off."}
    schedule: Reference
    objective: {enum: [cost, duration], default: cost}
    start: {type: string, description: A date or a time; today by default.}

EstimateOption:
  required: [resourceTypes]
  x-with: [named]
  properties:
    rank: {type: integer, description: 1 is the one that is chosen for its product.}
    product: Reference
    group: {type: string, description: "With `groupBy`, in place of `product`."}
    productCount: {type: integer}
    productType: Reference
    taskType: Reference
    resourceTypes: {type: array, items: Reference}
    inputs: {type: array, items: EstimateOption}
    cost: {type: number, description: With its inputs.}
    durationHours: {type: number, description: "Working hours, with its inputs."}
    finish: DateTime
    unpriced: {type: string, description: "What is missing from its cost, or why it has none."}

Estimate:
  required: [total, options, created]
  properties:
    currency: {type: string}
    total: {type: number}
    finish: DateTime
    options: {type: array, items: EstimateOption, description: The best 20 for each product.}
    created: {type: array, items: CreatedObject}
    extended: {type: array, items: CreatedObject, description: The tasks of an earlier estimate that have got more products.}
    alreadyPlanned: {type: integer, description: How many products were on a task of their method.}
    passedOver: {type: array, items: CreatedObject, description: The methods and resource types that lost to an alternative.}
    skipped:
      type: array
      items:
        title: SkippedProduct
        required: [type, detail]
        x-with: [named]
        properties:
          globalId: GlobalId
          type: {type: string}
          detail: {type: string}

CreatedObject:
  x-with: [named]
  properties:
    collection: {enum: [tasks, resources, schedules, products, task-types, resource-types]}
    globalId: GlobalId

NamedObject:
  x-with: [named]
  properties:
    globalId: GlobalId

Procurement:
  required: [stage, invited, bids, orders]
  properties:
    stage: {enum: [designated, invited, bid, ordered]}
    currency: {type: string}
    invited: {type: array, items: NamedObject}
    bids:
      type: array
      description: The lowest first, and incomplete ones last.
      items:
        required: [total, isComplete, isAccepted, items]
        x-with: [named]
        properties:
          globalId: GlobalId
          firm: NamedObject
          total: {type: number}
          aboveLowest: {type: number}
          isComplete: {type: boolean, description: Every item has a price.}
          isAccepted: {type: boolean}
          items:
            type: array
            items:
              x-with: [named]
              properties:
                globalId: GlobalId
                amount: {type: number}
    order: Reference
    orders: {type: array, items: NamedObject, description: "Those that are placed, oldest first."}
    committed: {type: number, description: What the orders come to. Absent if the resource is ordered at its rates.}
    warning: {type: string}
