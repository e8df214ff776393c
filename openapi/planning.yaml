/v1/projects/{project}/schedule:
  parameters:
    - $ref: "#/components/parameters/project"
  post:
    operationId: runSchedule
    tags: [Planning]
    summary: Recalculate every date and float
    x-write: true
    responses:
      "200":
        description: The plan's dates, and the tasks that moved.
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ScheduleResult"}

/v1/projects/{project}/cost:
  parameters:
    - $ref: "#/components/parameters/project"
  get:
    operationId: getCost
    tags: [Planning]
    summary: Cost and work, grouped
    description: The rows add up to the total, and a row's periods and `undated` add up to the row.
    x-report: {schema: CostReport, parameters: [from, to, resource, task, period, basis, rowsBy, system]}

/v1/projects/{project}/resources/{ref}/cost:
  parameters:
    - $ref: "#/components/parameters/project"
    - $ref: "#/components/parameters/resourceRef"
  get:
    operationId: getResourceCost
    tags: [Planning]
    summary: The cost of a resource and all below it, line by line
    x-report: {schema: CostLines, parameters: [from, to, task]}

/v1/projects/{project}/resources/{ref}/rates:
  parameters:
    - $ref: "#/components/parameters/project"
    - $ref: "#/components/parameters/resourceRef"
  post:
    operationId: addRate
    tags: [Planning]
    summary: Add one value to a resource's rates, and keep the others
    x-write: true
    x-body: {schema: Rate, example: {name: Standard, appliedValue: 54, applicableDate: "2027-04-01"}}
    responses:
      "200": [Resource, "The rate had a value for the same dates, which is now this one."]
      "201": [Resource, The value was added.]

/v1/projects/{project}/calendars/{ref}/days:
  parameters:
    - $ref: "#/components/parameters/project"
    - {name: ref, in: path, required: true, schema: {$ref: "#/components/schemas/Reference"}, example: "code:STANDARD"}
  get:
    operationId: listCalendarDays
    tags: [Calendars]
    summary: List a calendar's working time, day by day
    description: The reference `default` is the project's calendar, or the built-in one if it names none.
    parameters:
      - {name: from, in: query, required: true, description: The first date., schema: {type: string, format: date}, example: "2027-03-01"}
      - {name: to, in: query, required: true, description: "The last date. The limit is 10,000 days.", schema: {type: string, format: date}, example: "2027-03-31"}
    responses:
      "200": [CalendarDays, "Every day, with those that have no work."]

/v1/projects/{project}/load:
  parameters:
    - $ref: "#/components/parameters/project"
  get:
    operationId: getLoad
    tags: [Planning]
    summary: The load on each pool, by week unless `period` says otherwise
    x-report: {schema: LoadReport, parameters: [from, to, resource, task, period, basis]}

/v1/projects/{project}/schedule-check:
  parameters:
    - $ref: "#/components/parameters/project"
  get:
    operationId: getScheduleCheck
    tags: [Planning]
    summary: The DCMA's 14 checks of the plan's quality
    description: It schedules the plan in memory, and changes nothing.
    parameters:
      - name: schedule
        in: query
        description: Only the tasks of this schedule or work plan.
        schema: {$ref: "#/components/schemas/Reference"}
      - name: baseline
        in: query
        description: By default the latest that has any of the tasks.
        schema: {$ref: "#/components/schemas/Reference"}
    x-report: {schema: ScheduleCheck, parameters: []}

/v1/projects/{project}/level:
  parameters:
    - $ref: "#/components/parameters/project"
  post:
    operationId: runLevel
    tags: [Planning]
    summary: Delay tasks until no pool is over capacity
    x-write: true
    x-batch: false
    x-body: {schema: LevelInput, example: {timeLimit: 1}}
    responses:
      "200": [LevelResult, "What moved, and what could not be resolved."]
