"""What a planner does with the mouse."""

from tests.harness import eventually


def button(scope, name):
    return scope.get_by_role("button", name=name)


def row(page, text):
    return page.locator(".gantt_row", has_text=text)


def bar(page, client, code):
    task = client.get(f"/tasks/code:{code}")["globalId"]
    return page.locator(f".gantt_task_line[data-task-id='{task}']")


def centre(locator):
    box = eventually(locator.bounding_box)
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    for step in range(1, 9):
        page.mouse.move(*(a + (b - a) * step / 8 for a, b in zip(start, end, strict=True)))
        page.wait_for_timeout(25)
    page.mouse.up()


def drag_days(page, locator, days):
    x, y = centre(locator)
    day = page.locator(".gantt_scale_cell.weekend").first.bounding_box()["width"]
    drag(page, (x, y), (x + days * day, y))


def drop_file(page, name, content):
    page.evaluate(
        """([name, bytes]) => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
            dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true }));
        }""",
        [name, list(content)],
    )


def start_of(client, code):
    return client.get(f"/tasks/code:{code}")["taskTime"]["scheduleStart"][:10]
