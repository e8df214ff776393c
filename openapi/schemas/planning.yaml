ScheduleResult:
  required: [moved]
  properties:
    start: DateTime
    finish: DateTime
    moved: {type: array, items: MovedTask}

MovedTask:
  x-with: [named]
  properties:
    task: Reference
    startBefore: DateTime
    finishBefore: DateTime
    start: DateTime
    finish: DateTime
    levelingDelay: Duration
    pool: {type: string, description: "The pool that held it up, or held up a task before it."}
    poolName: {type: string}

LevelInput:
  properties:
    timeLimit: {type: number, exclusiveMinimum: 0, maximum: 15, default: 2, description: Seconds.}
    iterations:
      type: integer
      minimum: 1
      description: How many plans to try. With it, the time limit is 15 seconds by default.
    seed: {type: integer, minimum: 0, default: 0}
    withinFloat: {type: boolean, default: false, description: Delay neither the finish nor a deadline.}

LevelResult:
  required: [moved, unresolved, iterations]
  properties:
    finishBefore: DateTime
    finish: DateTime
    moved: {type: array, items: MovedTask}
    unresolved:
      type: array
      items:
        title: UnresolvedLoad
        required: [reason, detail]
        x-with: [named]
        properties:
          resource: Reference
          task: Reference
          pool: Reference
          reason: {enum: [exceeds-pool, still-over]}
          detail: {type: string}
    iterations: {type: integer}

CostLines:
  required: [total, workHours, unpriced, lines]
  x-with: [totals, earnings]
  properties:
    lines:
      type: array
      items:
        title: CostLine
        required: [rate, quantity, unit, unitCost, amount]
        x-with: [named, charged]
        properties:
          rateFrom: {type: string, description: The object that gives the rate.}
          quantity: {type: number}
          unit: Unit
          unitCost: {type: number}
          amount: {type: number}
          revenue: {type: number}

CostReport:
  required: [total, workHours, unpriced, rows]
  x-with: [totals, earnings]
  properties:
    rows:
      type: array
      items:
        required: [total, workHours, undated, periods]
        x-with: [named, grouped, earnings]
        properties:
          total: {type: number}
          workHours: {type: number}
          undated: {type: number, description: The cost that is in no period.}
          undatedHours: {type: number}
          periods:
            type: array
            description: Those that have any cost or work; none without `period`.
            items:
              required: [start, cost, workHours]
              x-with: [earnings]
              properties:
                start: Date
                cost: {type: number}
                workHours: {type: number}

Unpriced:
  description: Something that is missing from the totals.
  required: [reason, detail]
  x-with: [named, charged]
  properties:
    reason:
      enum: [no-rate, no-rate-on-date, bad-rate, unit-mismatch, no-work, no-dates, no-quantity, too-large,
             in-baseline, no-actual-cost, lost-product]
    product: Reference
    workHours: {type: number, description: Of entries that have no cost.}
    detail: {type: string}

LoadReport:
  required: [rows]
  properties:
    rows:
      type: array
      items:
        required: [overAllocated, periods]
        x-with: [named]
        properties:
          resource: Reference
          individual:
            type: string
            description: >-
              Only in the row of a person or a machine that is in `fulfilledBy`: the GlobalId of that
              actor or product, which `resource` has too.
          unit: Unit
          overAllocated: {type: boolean}
          periods:
            type: array
            description: From its first work to its last, or from `from` to `to` if both are given.
            items:
              required: [start, workHours, peakUsage, overAllocated]
              properties:
                start: Date
                workHours: {type: number}
                capacityHours: {type: number, description: Absent where there is no limit.}
                capacityUsage: {type: number, description: The least on any of its days.}
                peakUsage: {type: number}
                quantity: {type: number, description: "In the row's unit."}
                overAllocated: {type: boolean}

Chart:
  description: What DHTMLX Gantt loads. Times are in its default form, `01-03-2027 08:00`.
  required: [tasks, links, resources, assignments]
  properties:
    tasks:
      type: array
      items:
        required: [id, text, parent, type, start_date, end_date, progress]
        x-with: [charted]
        properties:
          type: {enum: [task, project, milestone]}
          open: {type: boolean}
          start_date: {type: string}
          end_date: {type: string}
          unscheduled: {type: boolean, description: It has no dates; those given only stand in.}
          progress: {type: number}
          schedule_duration: Duration
          constraint_type: {title: ChartConstraint, enum: [snet]}
          constraint_date: {type: string}
          deadline: {type: string}
    links:
      type: array
      items:
        required: [id, source, target, type, lag]
        properties:
          id: {type: integer}
          source: {type: string}
          target: {type: string}
          type: {x-closed: true, enum: ["0", "1", "2", "3"], description: "Finish to start, start to start, finish to finish, start to finish."}
          lag: {type: number, description: Days.}
    resources:
      type: array
      description: The pools.
      items:
        required: [id, text, parent, class]
        x-with: [charted]
        properties:
          class: {type: string}
    assignments:
      type: array
      items:
        required: [id, task_id, resource_id, value]
        properties:
          id: {type: integer}
          task_id: {type: string}
          resource_id: {type: string}
          value: {type: number, description: The usage.}

ScheduleCheck:
  required: [passed, failed, notAssessed, checks]
  properties:
    schedule: Reference
    baseline: Reference
    statusDate: DateTime
    passed: {type: integer}
    failed: {type: integer}
    notAssessed: {type: integer}
    checks:
      type: array
      items:
        title: Assessment
        required: [number, check, result, limit, threshold, unit, tasks]
        properties:
          number: {type: integer, description: From 1 to 14.}
          check:
            enum: [logic, leads, lags, link-types, hard-constraints, high-float, negative-float, long-durations,
              invalid-dates, resources, missed-tasks, critical-path-test, cpli, bei]
          result: {enum: [pass, fail, not-assessed]}
          reason: {type: string, description: Why it can't be assessed.}
          figure: {type: number}
          limit: {enum: [at-most, at-least], description: How the figure must stand to the threshold.}
          threshold: {type: number}
          unit: {enum: [percent, days, index]}
          count: {type: number, description: "With `of`, the two sides of the figure's ratio."}
          of: {type: number}
          tasks: {type: array, items: ScheduleFinding}

ScheduleFinding:
  description: A task, or with `predecessor` a link into it.
  x-with: [named]
  properties:
    globalId: GlobalId
    predecessor:
      x-with: [named]
      properties:
        globalId: GlobalId
    finding: {type: string, examples: [no-successor, START_START, deadline, finished-late]}
    days: {type: number, description: "The lag, float, duration or delay, in working days."}
