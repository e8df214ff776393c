SheetKind:
  description: What a sheet holds.
  enum: [resources, timesheet, tasks, bill]

SheetColumns:
  type: array
  description: What was understood of each column of a sheet, from left to right.
  items:
    title: SheetColumn
    required: [header]
    properties:
      header: {type: string}
      readAs: {type: string, description: "Absent if the column was not read. The parameter `columns` takes the same names.", examples: [hours]}
      unit: {type: string, description: "As the header gives it. A cell or a row may give its own.", examples: [EUR/day]}
      rateName: {type: string, description: The rate that its hours or amounts are for.}
