import concurrent.futures


def add_job(client, code, days, usage):
    time = {"scheduleStart": "2027-03-01", "scheduleDuration": f"P{days}D"}
    client.put(f"/tasks/code:{code}", taskTime=time)
    client.put(
        f"/resources/code:{code}",
        type="IfcLaborResource",
        parent="code:P",
        tasks=[f"code:{code}"],
        usage={"scheduleUsage": usage},
    )


def test_edits_during_the_search_are_answered_and_levelled_too(server):
    client = server.client()
    client.put("")
    client.put("/resources/code:P", type="IfcLaborResource", usage={"scheduleUsage": 5})
    for number in range(60):
        add_job(client, number, 1 + number % 7, 3)
    with concurrent.futures.ThreadPoolExecutor() as pool:
        levelling = pool.submit(server.client().ok, "POST", "/level", {"timeLimit": 3})
        assert concurrent.futures.wait([levelling], timeout=0.3).not_done
        add_job(client, "new", 2, 4)
        client.ok("DELETE", "/tasks/code:0?cascade=true")
        assert not levelling.done()
        assert levelling.result()["unresolved"] == []
    assert not client.get("/load")["rows"][0]["overAllocated"]
