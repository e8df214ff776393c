Actor:
  x-with: [occurrence, identity, closing]
  properties:
    kind: {enum: [person, organization], default: organization}
    responsibleFor: References!
    fulfils: References!
    groups: References
    controls: References

Group:
  description: An IfcGroup, an IfcAsset or an IfcInventory. Values and dates are for the last two.
  x-with: [occurrence, identity, assignments, closing]
  properties:
    parent: Reference
    children: References!
    originalValue: Rate
    currentValue: Rate
    totalReplacementCost: Rate
    depreciatedValue: Rate
    incorporationDate: Date
    lastUpdateDate: Date
    members: References!

Product:
  description: Its identification is its Tag.
  x-with: [occurrence, identity, assignments, closing]
  properties:
    typedBy: Reference
    material: Material
    parent: Reference!
    children: References!
    container: Reference!
    contains: References!
    tasks: References!
    resources: References!
    fulfils: References!

ProductType:
  x-with: [identity, assignments, closing]
  properties:
    type: {type: string}
    elementType: {type: string, description: Required with the predefined type USERDEFINED.}
    applicableOccurrence: ApplicableOccurrence
    occurrences: References!
    material: Material
    taskTypes: References!
    resourceTypes: References!
    fulfils: References!

Material:
  type: string
  description: Its name. Layers and other composites give their materials' names, with commas.

CostSchedule:
  x-with: [occurrence, identity, assignments, closing]
  properties:
    status: Label
    submittedOn: DateTime
    updateDate: DateTime
    total: BillTotal!
    unpriced: BillGap!
    assigned: References!

CostItem:
  x-with: [occurrence, identity, assignments, closing]
  properties:
    parent: Reference
    children: References!
    schedule: Reference
    costValues: Rates
    costQuantities: {type: array, items: Quantity}
    selection: Selection
    quantityName: {type: string, description: "The quantity of its products that it is measured in, named as in a productivity."}
    total: BillTotal!
    unpriced: BillGap!
    assigned: References!

Order:
  x-with: [occurrence, identity, assignments, closing]
  properties:
    longDescription: {type: string}
    status: Label
    parent: Reference
    children: References!
    assigned: References!
