# Each gets the routes of collection.yaml. The examples work on the demo project.
collections:
  - path: resources
    schema: Resource
    tag: Resources
    description: Labour, crews, equipment, materials, products and subcontracts.
    sample: code:EL
    example:
      type: IfcLaborResource
      name: Electricians
      predefinedType: ELECTRIC
      usage: {scheduleUsage: 3}
      baseCosts:
        - {name: Standard, appliedValue: 50, unitBasis: {value: 1, unit: hour}}
        - {name: Overtime, appliedValue: 75, unitBasis: {value: 1, unit: hour}}
    patch: {usage: {scheduleUsage: 4}}
