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
