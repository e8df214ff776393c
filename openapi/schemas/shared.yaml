# Runs of fields that many objects have, and their schemas.
x-fragments:
  identity:
    globalId: GlobalId
    identification: Identification
    name: Label
    description: {type: string}
    predefinedType: Enumeration
  occurrence:
    type: {type: string, description: The IFC class. It may be left out for the usual one.}
    objectType: {type: string, description: Required with the predefined type USERDEFINED.}
  assignments:
    responsible: References
    groups: References
    controls: References
  costing:
    longDescription: {type: string}
    baseCosts: Rates
    baseQuantity: Quantity
    productivity: Productivity
    fulfilledBy: References
    products: References
    parts: References
    partOf: Reference!
  placed:
    before:
      $ref: "#/components/schemas/Reference"
      writeOnly: true
      description: Puts it just before that one, under the same parent.
    after:
      $ref: "#/components/schemas/Reference"
      writeOnly: true
      description: Puts it just after that one, under the same parent.
  reference:
    identification: {type: string}
    name: Label
    description: {type: string}
    location: {type: string}
  named:
    identification: Identification
    name: {type: string}
  charted:
    id: {type: string, description: "The GlobalId, unless that is missing, unreadable or another's too."}
    text: {type: string}
    identification: Identification
    parent: {type: [string, integer], description: 0 for a root.}
  charged:
    resource: Reference
    task: Reference
    rate: {type: string}
    from: Date
    to: Date
  grouped:
    key: {type: string, description: "A GlobalId, a class, a rate's name, a code, or none."}
    second: GroupLabel
  earnings:
    revenue: {type: number, description: Absent if no rate is in the category Revenue.}
    margin: {type: number, description: Revenue less cost.}
  summed:
    count: {type: integer}
    volume: {type: number, description: "In m3. Like the other measures, it is absent if no product has it."}
    area: {type: number, description: In m2.}
    length: {type: number, description: In m.}
    weight: {type: number, description: In kg.}
    unmeasured: UnmeasuredCounts
    planned: {type: integer, description: How many are on a task.}
  controlled:
    bill: {type: number, description: "With `by=cost-item`: the total of the item."}
    budget: {type: number, description: The baseline's cost. Absent without one.}
    plan: {type: number}
    committed: {type: number, description: What is ordered.}
    actual: {type: number}
    remaining: {type: number}
    forecast: {type: number, description: Actual plus remaining.}
    variance: {type: number, description: Budget less forecast.}
  totals:
    progressFromHours: AssumedProgress
    currency: {type: string}
    total: {type: number}
    workHours: {type: number}
    unpriced: {type: array, items: Unpriced}
    impacts:
      type: array
      description: What the rates with a `valueUnit` come to. Absent if there are none.
      items:
        title: Impact
        required: [name, unit]
        properties:
          name: {type: string}
          amount: {type: number}
          unit: Unit
  copied:
    original: {type: string, description: "The GlobalId of the live object, unless that is gone."}
    longDescription: {type: string}
    parent: Reference
    cost: {type: number, description: With all below it.}
    workHours: {type: number, description: With all below it.}
  compared:
    cost: AmountVariance
    workHours: AmountVariance
    start: DateVariance
    finish: DateVariance
  earned:
    bac: {type: number, description: Budget at completion.}
    pv: {type: number, description: Planned value.}
    ev: {type: number, description: Earned value.}
    ac: {type: number, description: Actual cost.}
    cv: {type: number, description: EV − AC.}
    sv: {type: number, description: EV − PV.}
    cpi: {type: number, description: "EV ÷ AC, unless AC is 0."}
    spi: {type: number, description: "EV ÷ PV, unless PV is 0."}
    eac: {type: number, description: BAC ÷ CPI.}
  closing:
    warnings: Warnings!
    propertySets: PropertySets
    quantitySets: QuantitySets
    classifications: {type: array, items: Classification}
    documents: {type: array, items: DocumentReference}
    libraries: {type: array, items: LibraryReference}
    approvals: {type: array, items: Approval}
    ownerHistory: OwnerHistory!
    effective: Effective!
    unreadable:
      type: array
      readOnly: true
      description: Fields that are left out, because in the file they contain themselves.
      items: {type: string}

ApplicableOccurrence:
  type: string
  description: What may be of this type.
  examples: ["IfcLaborResource/ELECTRIC, IfcCrewResource"]

PropertySets:
  type: object
  description: From the name of a set, to the name of a property, to its value.
  additionalProperties:
    title: PropertySet
    type: object
    additionalProperties:
      type: [string, number, boolean, array, object]
      items: {type: [string, number, boolean, object]}
      description: |
        One value, or a list of them. An object gives `value` with a `unit` or a `type`; or
        `lowerBoundValue`, `upperBoundValue` and `setPointValue`; or `definingValues` and
        `definedValues`. A file's `reference` and `properties` are shown, but can't be written.

QuantitySets:
  type: object
  description: From the name of a set, to the name of a quantity, to its value and unit.
  additionalProperties: {title: QuantitySet, type: object, additionalProperties: Quantity}

Classification:
  x-with: [reference]
  properties:
    system: Label

DocumentReference:
  description: An item of a document. It has a `name` or a `document`, never both.
  x-with: [reference]
  properties:
    document:
      title: Document
      x-with: [reference]
      properties:
        purpose: {type: string}
        revision: Label
        status: Enumeration

LibraryReference:
  x-with: [reference]
  properties:
    language: {type: string}
    library:
      title: Library
      properties:
        name: Label
        version: Label
        description: {type: string}
        location: {type: string}

Approval:
  properties:
    identifier: {type: string}
    name: Label
    description: {type: string}
    timeOfApproval: DateTime
    status: Label
    level: Label
    qualifier: {type: string}

Effective:
  description: >-
    What is in force. An inherited value has `from`, the GlobalId of the object that gives it.
    A task's floats are those of the plan as it is now.
  properties:
    baseCosts: {type: array, items: {type: object}}
    productivity: {type: object}
    calendar:
      properties: {value: Reference, from: Reference}
    propertySets:
      type: object
      additionalProperties: {type: object, additionalProperties: {type: object}}
    measures: Measures
    unmeasured: MeasureReasons
    warnings: Warnings
    totalFloat: Duration
    freeFloat: Duration
    isCritical: {type: boolean}
    drivenBy:
      description: What sets the start of a task, or of its remaining work.
      properties:
        type: {enum: [link, constraint, statusDate, resumeDate, scheduleStart, pool]}
        task: Reference
        sequenceType: {type: string}
        constraint: {type: string, description: "Its type, or `notBefore`."}
        pool: Reference
