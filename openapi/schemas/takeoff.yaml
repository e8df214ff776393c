BillTotal:
  type: number
  description: What it comes to, in the project's currency. Absent if nothing of it has a price.
BillGap:
  type: string
  description: The first thing that is missing from the total.

Bill:
  required: [unpriced, rows]
  x-with: [named]
  properties:
    globalId: Reference
    currency: {type: string}
    total: BillTotal
    unpriced:
      type: array
      items:
        required: [detail]
        x-with: [named]
        properties:
          globalId: Reference
          detail: {type: string}
    rows:
      type: array
      description: Each item is followed by those below it.
      items:
        required: [level]
        x-with: [named]
        properties:
          globalId: Reference
          parent: Reference
          level: {type: integer, description: 1 for an item of the schedule itself.}
          quantity: {type: number}
          unit: Unit
          rate: {type: number, description: For one of the unit.}
          total: BillTotal
          unpriced: {type: string, description: What is missing from this line.}

Measurement:
  required: [value, unit, from]
  properties:
    value: {type: number}
    unit: Unit
    from: {enum: [quantity, property, geometry, density, parts], title: MeasurementSource}
    name: {type: string, description: "Of that quantity or property, as `Set.Name`."}
Measures:
  description: What a product measures, net of openings.
  properties: {volume: Measurement, area: Measurement, length: Measurement, weight: Measurement}
MeasureReasons:
  description: Why a product lacks each measure that it lacks.
  properties:
    volume: {type: string}
    area: {type: string}
    length: {type: string}
    weight: {type: string}
UnmeasuredCounts:
  description: How many of the products lack each measure.
  required: [volume, area, length, weight]
  properties:
    volume: {type: integer}
    area: {type: integer}
    length: {type: integer}
    weight: {type: integer}

Takeoff:
  required: [count, unmeasured, planned, rows]
  x-with: [summed]
  properties:
    warnings: Warnings
    rows:
      type: array
      items:
        title: TakeoffRow
        description: It has a text for each key of `by`, unless its products have no value there.
        required: [name, count, unmeasured, planned]
        x-with: [summed]
        additionalProperties: {type: string}
        properties:
          name: {type: string}
          storey: {type: string}
          type: {type: string}
          typedBy: {type: string}
          material: {type: string}
          classification: {type: string}

Selection:
  type: string
  description: Filters on products, as in the query of their list.
  examples: ["type=IfcWall&storey=Ground floor"]
LostProduct:
  required: [product]
  properties:
    product: {type: string, description: The GlobalId that it had.}
    type: {type: string}
    detail: {type: string}
