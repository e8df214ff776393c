# Each gets the routes of collection.yaml. The examples work on the demo project.
collections:
  - path: resources
    schema: Resource
    tag: Resources
    description: Labour, crews, equipment, materials, products and subcontracts.
    filters:
      available: Those that have no availability of 0 on this date, of their own or from above.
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
  - path: resource-types
    schema: ResourceType
    tag: Resource types
    description: Rates, productivity and properties that resources share.
    sample: code:T-CARP
    example:
      type: IfcLaborResourceType
      name: Carpenter
      predefinedType: CARPENTRY
      productivity: {quantityName: NetSideArea, produced: 2, consumed: PT1H}
    patch: {baseCosts: [{name: Standard, appliedValue: 47}]}
  - path: tasks
    schema: Task
    tag: Tasks
    description: The work, its dates and its links.
    filters:
      critical: Those that are critical now, with `true`; or the others, with `false`.
      from: Those that are under way at this date or later.
      to: Those that are under way at this date or sooner.
      pool: Those that draw on this resource.
    sample: code:A900
    example:
      name: Final clean
      taskTime: {scheduleDuration: P2D}
      predecessors: [{task: "code:A310", sequenceType: FINISH_START, timeLag: P1D}]
    patch: {deadline: "2027-06-30"}
  - path: task-types
    schema: TaskType
    tag: Task types
    description: Methods of making a type of product.
    sample: code:M-PRECAST
    example: {name: Set precast panels, predefinedType: INSTALLATION, productTypes: ["code:WT-250"]}
    patch: {workMethod: By crane from the lorry}
  - path: calendars
    schema: Calendar
    tag: Calendars
    description: Working times and their exceptions.
    sample: code:LONG
    example:
      name: Long days
      workingTimes:
        - recurrencePattern:
            recurrenceType: WEEKLY
            weekdayComponent: [1, 2, 3, 4]
            timePeriods: [{startTime: "07:00:00", endTime: "17:00:00"}]
    patch: {exceptionTimes: [{name: Christmas, start: "2027-12-24", finish: "2027-12-26"}]}
  - path: schedules
    schema: Schedule
    tag: Schedules
    description: Work schedules, and the work plans that hold them.
    sample: code:MAIN
    example: {name: Main programme, predefinedType: PLANNED, startTime: "2027-03-01"}
    patch: {purpose: For the contract}
  - path: actors
    schema: Actor
    tag: Actors
    description: People and firms.
    sample: code:HIRE
    example: {name: Crane hire firm, kind: organization}
    patch: {description: Open from six}
  - path: groups
    schema: Group
    tag: Groups
    description: Groups, assets and inventories.
    sample: code:PLANT
    example: {type: IfcInventory, name: Plant on site}
    patch: {lastUpdateDate: "2027-03-01"}
  - path: products
    schema: Product
    tag: Products
    description: The building's elements and spaces.
    filters:
      storey: Those on this storey, by its name or a reference, also through assemblies and spaces.
    sample: code:W-N
    example:
      type: IfcWall
      name: North wall
      material: Concrete C30/37
      quantitySets: {Qto_WallBaseQuantities: {NetVolume: {value: 45, unit: m3}}}
    patch: {propertySets: {Pset_WallCommon: {IsExternal: true}}}
  - path: product-types
    schema: ProductType
    tag: Product types
    description: Types of element.
    sample: code:WT-250
    example: {type: IfcWallType, name: Concrete wall 250, predefinedType: SOLIDWALL}
    patch: {material: Concrete C30/37}
  - path: cost-schedules
    schema: CostSchedule
    tag: Cost schedules
    description: Budgets, estimates and bids.
    sample: code:BUDGET
    example: {name: Budget, predefinedType: BUDGET}
    patch: {status: Approved}
  - path: cost-items
    schema: CostItem
    tag: Cost items
    description: The lines of cost schedules.
    sample: code:B1
    example: {name: Structure, schedule: "code:BUDGET", costValues: [{appliedValue: 95000}]}
    patch: {costQuantities: [{name: Floor area, value: 420, unit: m2}]}
  - path: orders
    schema: Order
    tag: Orders
    description: Purchase, work and change orders.
    sample: code:PO-1
    example: {name: Ready-mixed concrete, predefinedType: PURCHASEORDER}
    patch: {status: Delivered}
