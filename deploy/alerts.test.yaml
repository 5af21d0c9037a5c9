# promtool test rules deploy/alerts.test.yaml
rule_files: [alerts.yaml]
evaluation_interval: 1m
tests:
  - name: nothing fires for 20 healthy minutes, and everything after 20 bad ones
    interval: 1m
    input_series:
      - { series: 'up{job="hydrant-dispatch",instance="a"}', values: 1x40 }
      - { series: 'hydrant_dispatch_ready{job="hydrant-dispatch",instance="a"}', values: 1x20 0x19 }
      - { series: hydrant_dispatch_outbox_age_seconds, values: 0x20 60x19 }
      - { series: hydrant_dispatch_nightly_age_seconds, values: 80000x20 130000x19 }
      - { series: 'hydrant_dispatch_rejections_total{exchange="hydrant-dispatch.incident-reported"}', values: 0x35 1x4 }
      - { series: 'hydrant_dispatch_rejections_total{exchange="hydrant-dispatch.incident-closed"}', values: 0x20 1x19 }
      - { series: hydrant_dispatch_unclaimed_total, values: 0x35 1x4 }
      - { series: 'hydrant_dispatch_failures_total{exchange="hydrant-dispatch.incident-reported"}', values: 0x35 1x4 }
      - { series: 'hydrant_dispatch_plans_total{status="complete"}', values: 0+1x40 }
      - { series: 'hydrant_dispatch_plans_total{status="unverified"}', values: 0x20 1x19 }
      - { series: 'hydrant_dispatch_answer_duration_seconds_bucket{le="1"}', values: 0+1x20 20x19 }
      - { series: 'hydrant_dispatch_answer_duration_seconds_bucket{le="2"}', values: 0+1x40 }
      - { series: 'hydrant_dispatch_answer_duration_seconds_bucket{le="+Inf"}', values: 0+1x40 }
    promql_expr_test:
      - { eval_time: 20m, expr: count(ALERTS), exp_samples: [] }
      - { eval_time: 40m, expr: 'count(ALERTS{alertstate="firing"})', exp_samples: [{ value: 10 }] }

  - name: one worker of two is lost, which wakes nobody
    interval: 1m
    input_series:
      - { series: 'up{job="hydrant-dispatch",instance="a"}', values: 1x10 }
      - { series: 'hydrant_dispatch_ready{job="hydrant-dispatch",instance="a"}', values: 1x10 }
      - { series: 'up{job="hydrant-dispatch",instance="b"}', values: 0x10 }
    promql_expr_test:
      - eval_time: 10m
        expr: count by (alertname) (ALERTS)
        exp_samples: [{ labels: '{alertname="WorkerNotReady"}', value: 1 }]
