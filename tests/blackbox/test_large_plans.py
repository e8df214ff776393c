def test_a_chain_of_100000_links_is_followed_and_its_closing_refused(server):
    client = server.client(checked=False)
    client.put("")
    first = {"taskTime": {"scheduleStart": "2027-03-01", "scheduleDuration": "PT1H"}}
    client.put("/tasks/code:0", **first)
    hour = {"scheduleDuration": "PT1H"}
    for start in range(1, 100_001, 10_000):
        client.batch(
            ("PUT", f"/tasks/code:{i}", {"taskTime": hour, "predecessors": [f"code:{i - 1}"]})
            for i in range(start, start + 10_000)
        )
    client.patch("/tasks/code:0", taskTime={"scheduleStart": "2027-03-08"})
    # 100,000 hours are 2,500 weeks.
    assert client.get("/tasks/code:100000")["taskTime"]["scheduleStart"] == "2075-02-04T08:00:00"
    refusal = client.send("PATCH", "/tasks/code:0", {"predecessors": ["code:100000"]})
    assert refusal.status == 422
    assert "cycle" in refusal.json["detail"]
