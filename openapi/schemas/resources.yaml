Resource:
  x-with: [identity, placed, costing, assignments, closing]
  properties:
    type:
      title: ResourceClassName
      description: Required in a new resource.
      x-closed: true
      enum:
        - IfcLaborResource
        - IfcCrewResource
        - IfcConstructionEquipmentResource
        - IfcConstructionMaterialResource
        - IfcConstructionProductResource
        - IfcSubContractResource
    parent: Reference
    children: References!
    typedBy: Reference
    objectType: {type: string, description: Required with the predefined type USERDEFINED.}
    tasks: References
    taskUsage:
      type: object
      description: From a task to the usage on it, where that differs from `usage.scheduleUsage`.
      additionalProperties: {type: number}
    calendar: Reference
    usage: Usage
    startDelay: Duration
    availability:
      type: array
      description: A pool's capacity from a date on. Before the first, it is `usage.scheduleUsage`.
      items:
        title: Availability
        properties:
          from: Date
          usage: {type: number}
    fixed:
      type: array
      description: What stays when the other, or the task's duration, changes.
      items: {title: FixedFigure, enum: [work, usage]}

ResourceType:
  x-with: [identity, costing, assignments, closing]
  properties:
    type:
      title: ResourceTypeClassName
      description: Required in a new resource type.
      x-closed: true
      enum:
        - IfcLaborResourceType
        - IfcCrewResourceType
        - IfcConstructionEquipmentResourceType
        - IfcConstructionMaterialResourceType
        - IfcConstructionProductResourceType
        - IfcSubContractResourceType
    required: {type: boolean, description: It is never an alternative to another type.}
    usualUsage: {type: number, description: The usage that an estimate gives its allocations; 1 if absent.}
    resourceType: {type: string, description: Required with the predefined type USERDEFINED.}
    applicableOccurrence: ApplicableOccurrence
    occurrences: References!
    parent: Reference
    children: References!
    taskTypes: References

Productivity:
  description: It takes `consumed` to produce `produced` of the products' quantity `quantityName`.
  properties:
    quantityName: {type: string, description: "Such as NetVolume; Count counts the products."}
    produced: {type: number, default: 1, description: "In m, m2, m3 or kg."}
    consumed:
      anyOf: [Work, {type: number}]
      description: A duration of work or, for a material or a product, an amount.
    unit: Unit

Usage:
  description: IfcResourceTime. IFC's ratios are positive, so a zero is stored as no value, except in `scheduleUsage`.
  properties:
    name: Label
    dataOrigin: Enumeration
    userDefinedDataOrigin: Label
    scheduleWork: Work
    scheduleUsage: {type: number, description: How many work at once.}
    scheduleStart: DateTime
    scheduleFinish: DateTime
    scheduleContour: {type: string}
    levelingDelay: Duration
    isOverAllocated: {type: boolean}
    statusTime: DateTime
    actualWork: Work
    actualUsage: {type: number}
    actualStart: DateTime
    actualFinish: DateTime
    remainingWork: Work
    remainingUsage: {type: number}
    completion: {type: number, description: From 0 to 1.}

Rates:
  type: array
  maxItems: 2000
  items: Rate

Rate:
  description: IfcCostValue.
  properties:
    name: Label
    description: {type: string}
    appliedValue: {type: number}
    currency: {type: string, description: Only where the value has a currency of its own.}
    valueUnit: {type: string, description: "The unit of an amount that is not money, such as kg of CO2. Reports sum it in `impacts`."}
    unitBasis:
      title: UnitBasis
      properties:
        value: {type: number, default: 1}
        unit: Unit
    applicableDate: Date
    fixedUntilDate: Date
    category: {type: string, maxLength: 255, description: "A resource's rate in the category `Revenue` is earned, and not paid."}
    condition: Label
    arithmeticOperator: Enumeration
    components: Rates

Quantity:
  properties:
    type: {type: string, description: May be left out where the unit tells it.}
    name: Label
    description: {type: string}
    value: {type: number}
    unit: Unit
    formula: Label
