Task:
  x-with: [occurrence, identity, placed, assignments, closing]
  properties:
    longDescription: {type: string}
    status: Label
    workMethod: Label
    isMilestone: {type: boolean}
    priority: {type: integer}
    parent: Reference
    children: References!
    schedule: Reference
    calendar: Reference
    typedBy: Reference
    taskTime: TaskTime
    start: {$ref: "#/components/schemas/DateTime", readOnly: true, description: "The actual start, or else the forecast."}
    finish: {$ref: "#/components/schemas/DateTime", readOnly: true, description: "The actual finish, or else the forecast."}
    notBefore: DateTime
    deadline: DateTime
    constraints: {type: array, items: Constraint}
    scheduling:
      enum: [task, resources, manual, level-of-effort]
      description: What sets its dates. Without it, they follow from its duration and its links.
    resourceCalendars:
      enum: [usual, combined, own, ignored]
      description: >-
        When a resource with a calendar works on it: when both calendars allow, by the resource's
        alone, or by the task's alone. `usual` is `own` if it is scheduled by resources, else `combined`.
    milestoneType:
      enum: [plain, start, finish]
      description: A start milestone waits for the next start of work.
    splits:
      type: array
      description: Its pauses, in order.
      items:
        properties:
          after: Duration
          gap: Duration
    suspendDate: DateTime
    resumeDate: DateTime
    expectedFinish: DateTime
    completionType:
      enum: [duration, units, physical]
      description: What `taskTime.completion` is a share of.
    levelingDelay: Duration!
    predecessors: {type: array, items: Link}
    successors: References!
    products: References
    selection: Selection
    unpriced:
      type: array
      description: The products that it has lost to a new revision of the building. To leave one out dismisses it.
      items: LostProduct
    resources: References!

TaskTime:
  properties:
    name: Label
    dataOrigin: Enumeration
    userDefinedDataOrigin: Label
    durationType: {type: string, description: WORKTIME or ELAPSEDTIME.}
    scheduleDuration: Duration
    scheduleStart: DateTime
    scheduleFinish: DateTime
    earlyStart: DateTime
    earlyFinish: DateTime
    lateStart: DateTime
    lateFinish: DateTime
    freeFloat: Duration
    totalFloat: Duration
    isCritical: {type: boolean}
    statusTime: DateTime
    actualDuration: Duration
    actualStart: DateTime
    actualFinish: DateTime
    remainingTime: Duration
    completion: {type: number, description: From 0 to 1.}

Constraint:
  properties:
    type:
      enum:
        - START_ON
        - START_ON_OR_BEFORE
        - FINISH_ON
        - FINISH_ON_OR_AFTER
        - MANDATORY_START
        - MANDATORY_FINISH
        - AS_LATE_AS_POSSIBLE
    date: DateTime

SchedulingRules:
  description: How dates are calculated. What a schedule leaves out comes from its work plan, or the project.
  properties:
    lagCalendar: {enum: [successor, predecessor, project, 24-hour], description: On which lags are counted.}
    outOfSequence:
      enum: [retained, override]
      description: Whether a started task's remaining work still waits for its predecessors.
    mustFinishBy: DateTime
    critical:
      type: string
      description: A float at or below which a task is critical, or `longest-path`.
      examples: [PT0H]
    startLag:
      enum: [remaining-start, actual-start]
      description: From where the rest of a lag is counted, after the start of a started task.
    floatType: {enum: [finish, start, smallest], description: At which end of a task its total float is measured.}
    openEndsCritical: {type: boolean, description: A task with no successor has no float.}
    conventions:
      enum: [muster, p6, ms-project]
      description: Whose habits to follow, where the tools differ and have no setting.

Link:
  properties:
    task: Reference
    sequenceType:
      type: string
      default: FINISH_START
      description: FINISH_START, START_START, FINISH_FINISH or START_FINISH.
    userDefinedSequenceType: Label
    timeLag:
      anyOf: [Duration, {type: number}]
      description: A duration, or a ratio of the predecessor's. It may be negative.
    durationType: {type: string, default: WORKTIME, description: Of the lag.}

TaskType:
  x-with: [identity, assignments, closing]
  properties:
    type: {type: string}
    longDescription: {type: string}
    processType: {type: string, description: Required with the predefined type USERDEFINED.}
    applicableOccurrence: ApplicableOccurrence
    occurrences: References!
    workMethod: Label
    parent: Reference
    children: References!
    productTypes: References
    selection: Selection
    predecessors: References
    required: {type: boolean, description: It is never an alternative to another method.}
    resourceTypes: References!

Calendar:
  x-with: [occurrence, identity, closing]
  properties:
    base: Reference
    parent: Reference
    workingTimes: {type: array, items: WorkTime}
    exceptionTimes: {type: array, items: WorkTime}
    assigned: References!

CalendarDays:
  required: [items, total]
  properties:
    items:
      type: array
      items:
        title: CalendarDay
        required: [date, workHours, periods]
        properties:
          date: Date
          workHours: {type: number}
          periods:
            type: array
            description: A night shift belongs to the day on which it starts.
            items:
              required: [start, finish]
              properties: {start: DateTime, finish: DateTime}
    total: {type: integer}

WorkTime:
  description: Some days, both ends included. As an exception without periods, it closes them.
  properties:
    name: Label
    start: Date
    finish: Date
    recurrencePattern:
      title: RecurrencePattern
      properties:
        recurrenceType: Enumeration
        dayComponent: {type: array, items: {type: integer}}
        weekdayComponent: {type: array, items: {type: integer}, description: Monday is 1.}
        monthComponent: {type: array, items: {type: integer}}
        position: {type: integer, description: Of the weekday in its month; -1 is the last.}
        interval: {type: integer}
        occurrences: {type: integer, description: How many days in all.}
        timePeriods:
          type: array
          items:
            title: TimePeriod
            description: One that ends before it starts runs past midnight.
            properties:
              startTime: {type: string}
              endTime: {type: string}

Schedule:
  x-with: [occurrence, identity, closing]
  properties:
    parent: Reference
    children: References!
    calendar: Reference
    purpose: Label
    creationDate: DateTime
    startTime: DateTime
    finishTime: DateTime
    duration: Duration
    totalFloat: Duration
    statusDate: DateTime
    rules: SchedulingRules
    needsScheduling: {type: boolean, readOnly: true, description: The stored floats are older than the plan.}
    assigned: References!
    responsible: References
