Resource:
  type: object
  additionalProperties: false
  properties:
    type:
      description: Required in a new resource.
      enum:
        - IfcLaborResource
        - IfcCrewResource
        - IfcConstructionEquipmentResource
        - IfcConstructionMaterialResource
        - IfcConstructionProductResource
        - IfcSubContractResource
    globalId: {$ref: "#/components/schemas/GlobalId"}
    identification: {$ref: "#/components/schemas/Identification"}
    name: {$ref: "#/components/schemas/Label"}
    description: {type: string}
    longDescription: {type: string}
    predefinedType: {$ref: "#/components/schemas/Enumeration"}
    objectType: {type: string, description: Required with the predefined type USERDEFINED.}
    parent: {$ref: "#/components/schemas/Reference"}
    children: {$ref: "#/components/schemas/References", readOnly: true}
    usage: {$ref: "#/components/schemas/Usage"}
    baseCosts: {$ref: "#/components/schemas/Rates"}
    baseQuantity: {$ref: "#/components/schemas/Quantity"}
    ownerHistory: {$ref: "#/components/schemas/OwnerHistory"}

Usage:
  type: object
  description: IfcResourceTime. IFC's ratios are positive, so a zero is stored as no value.
  additionalProperties: false
  properties:
    name: {$ref: "#/components/schemas/Label"}
    dataOrigin: {$ref: "#/components/schemas/Enumeration"}
    userDefinedDataOrigin: {$ref: "#/components/schemas/Label"}
    scheduleWork: {$ref: "#/components/schemas/Work"}
    scheduleUsage: {type: number, description: How many work at once.}
    scheduleStart: {$ref: "#/components/schemas/DateTime"}
    scheduleFinish: {$ref: "#/components/schemas/DateTime"}
    scheduleContour: {type: string}
    levelingDelay: {$ref: "#/components/schemas/Duration"}
    isOverAllocated: {type: boolean}
    statusTime: {$ref: "#/components/schemas/DateTime"}
    actualWork: {$ref: "#/components/schemas/Work"}
    actualUsage: {type: number}
    actualStart: {$ref: "#/components/schemas/DateTime"}
    actualFinish: {$ref: "#/components/schemas/DateTime"}
    remainingWork: {$ref: "#/components/schemas/Work"}
    remainingUsage: {type: number}
    completion: {type: number, description: From 0 to 1.}

Rates:
  type: array
  maxItems: 2000
  items: {$ref: "#/components/schemas/Rate"}

Rate:
  type: object
  description: IfcCostValue.
  additionalProperties: false
  properties:
    name: {$ref: "#/components/schemas/Label"}
    description: {type: string}
    appliedValue: {type: number}
    currency: {type: string, readOnly: true, description: Only where a file gives the value its own.}
    unitBasis:
      type: object
      additionalProperties: false
      properties:
        value: {type: number, default: 1}
        unit: {$ref: "#/components/schemas/Unit"}
    applicableDate: {$ref: "#/components/schemas/Date"}
    fixedUntilDate: {$ref: "#/components/schemas/Date"}
    category: {$ref: "#/components/schemas/Label"}
    condition: {$ref: "#/components/schemas/Label"}
    arithmeticOperator: {$ref: "#/components/schemas/Enumeration"}
    components: {$ref: "#/components/schemas/Rates"}

Quantity:
  type: object
  additionalProperties: false
  properties:
    type: {type: string, description: May be left out where the unit tells it.}
    name: {$ref: "#/components/schemas/Label"}
    description: {type: string}
    value: {type: number}
    unit: {$ref: "#/components/schemas/Unit"}
    formula: {$ref: "#/components/schemas/Label"}
