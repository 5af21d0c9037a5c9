# Prometheus alert rules, for workers scraped under the job name hydrant-dispatch.
# docs/operating.md says what to do about each. To test them: promtool test rules deploy/alerts.test.yaml
groups:
  - name: hydrant-dispatch
    rules:
      - alert: NoWorkerReady
        expr: absent(hydrant_dispatch_ready == 1)
        for: 30s
        labels: { severity: page }
        annotations:
          summary: No worker would answer a fire. Tell dispatch to choose hydrants by hand.

      - alert: WorkerNotReady
        expr: up{job="hydrant-dispatch"} == 0 or hydrant_dispatch_ready == 0
        for: 5m
        labels: { severity: ticket }
        annotations:
          summary: "{{ $labels.instance }} is down, or cannot use PostgreSQL or RabbitMQ."

      - alert: PlansNotPublished
        expr: max(hydrant_dispatch_outbox_age_seconds) > 15
        labels: { severity: page }
        annotations:
          summary: A stored plan has not reached RabbitMQ.

      - alert: PlansUnclaimed
        expr: sum(increase(hydrant_dispatch_unclaimed_total[10m])) > 0
        labels: { severity: page }
        annotations:
          summary: Plans are published, and no queue of the dispatch system receives them.

      - alert: MessageKeepsFailing
        expr: sum by (exchange) (increase(hydrant_dispatch_failures_total[10m])) > 0
        labels: { severity: page }
        annotations:
          summary: "A valid message on {{ $labels.exchange }} cannot be handled."

      - alert: FireReportRejected
        expr: sum(increase(hydrant_dispatch_rejections_total{exchange="hydrant-dispatch.incident-reported"}[10m])) > 0
        labels: { severity: page }
        annotations:
          summary: A fire's report was invalid, and got no plan.

      - alert: MessageRejected
        expr: sum by (exchange) (increase(hydrant_dispatch_rejections_total{exchange!="hydrant-dispatch.incident-reported"}[1h])) > 0
        labels: { severity: ticket }
        annotations:
          summary: "A message on {{ $labels.exchange }} was invalid, and had no effect."

      - alert: UnverifiedPlan
        expr: sum(increase(hydrant_dispatch_plans_total{status="unverified"}[1h])) > 0
        labels: { severity: ticket }
        annotations:
          summary: A crew was sent to a hydrant that could not be checked.

      - alert: SlowAnswer
        expr: histogram_quantile(0.95, sum by (le) (rate(hydrant_dispatch_answer_duration_seconds_bucket[15m]))) > 1
        labels: { severity: ticket }
        annotations:
          summary: More than one fire in twenty waits over a second for its plan.

      - alert: NightlyRunOverdue
        expr: max(hydrant_dispatch_nightly_age_seconds) > 36 * 3600
        for: 10m
        labels: { severity: ticket }
        annotations:
          summary: A district's ratings and pre-plans are more than 36 hours old.
