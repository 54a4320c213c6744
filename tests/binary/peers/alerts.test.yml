# For `promtool test rules`. One server is well, and on the other everything is wrong.
rule_files: [../../../config/alerts.yml]
evaluation_interval: 1m

tests:
  - interval: 1m
    input_series:
      - { series: 'up{instance="well",job="pejl"}', values: "1x90" }
      - { series: 'up{instance="ill",job="pejl"}', values: "0x90" }
      - { series: 'pejl_start_time_seconds{instance="well"}', values: "-9000x90" }
      - { series: 'pejl_start_time_seconds{instance="ill"}', values: "-9000+1x90" }
      - { series: 'pejl_network_up{instance="well",network="a"}', values: "1x90" }
      - { series: 'pejl_network_up{instance="ill",network="a"}', values: "0x90" }
      - { series: 'pejl_network_degraded{instance="well",network="a"}', values: "0x90" }
      - { series: 'pejl_network_degraded{instance="ill",network="a"}', values: "1x90" }
      - { series: 'pejl_results_total{instance="well",network="a",result="position"}', values: "0+6x90" }
      - { series: 'pejl_results_total{instance="ill",network="a",result="position"}', values: "0+4x90" }
      - { series: 'pejl_results_total{instance="well",network="a",result="timeout"}', values: "0+4x90" }
      - { series: 'pejl_results_total{instance="ill",network="a",result="timeout"}', values: "0+6x90" }
      - { series: 'pejl_time_to_first_fix_seconds_bucket{instance="well",network="a",le="20"}', values: "0+6x90" }
      - { series: 'pejl_time_to_first_fix_seconds_bucket{instance="ill",network="a",le="20"}', values: "0+4x90" }
      - { series: 'pejl_time_to_first_fix_seconds_bucket{instance="well",network="a",le="30"}', values: "0+10x90" }
      - { series: 'pejl_time_to_first_fix_seconds_bucket{instance="ill",network="a",le="30"}', values: "0+10x90" }
      - { series: 'pejl_time_to_first_fix_seconds_bucket{instance="well",network="a",le="+Inf"}', values: "0+10x90" }
      - { series: 'pejl_time_to_first_fix_seconds_bucket{instance="ill",network="a",le="+Inf"}', values: "0+10x90" }
      - { series: 'pejl_time_to_first_fix_seconds_count{instance="well",network="a"}', values: "0+10x90" }
      - { series: 'pejl_time_to_first_fix_seconds_count{instance="ill",network="a"}', values: "0+10x90" }
      - { series: 'pejl_feed_up{instance="well",feed="hep"}', values: "1x90" }
      - { series: 'pejl_feed_up{instance="ill",feed="hep"}', values: "0x90" }
      - { series: 'pejl_feed_silence_seconds{instance="well",feed="feed"}', values: "9000+60x90" }
      - { series: 'pejl_feed_silence_seconds{instance="ill",feed="feed"}', values: "0+60x90" }
      - { series: 'pejl_feed_unreadable_total{instance="well",feed="hep"}', values: "7x90" }
      - { series: 'pejl_feed_unreadable_total{instance="ill",feed="hep"}', values: "0+1x90" }
      - { series: 'pejl_journal_up{instance="well"}', values: "1x90" }
      - { series: 'pejl_journal_up{instance="ill"}', values: "0x90" }
      - { series: 'pejl_hall_connected{instance="well"}', values: "1x90" }
      - { series: 'pejl_hall_connected{instance="ill"}', values: "0x90" }
      - { series: 'pejl_hall_leading{instance="well"}', values: "1x90" }
      - { series: 'pejl_hall_leading{instance="ill"}', values: "1x90" }
      - { series: 'pejl_hall_desks{instance="well"}', values: "3x90" }
      - { series: 'pejl_hall_desks{instance="ill"}', values: "0x90" }
      - { series: 'pejl_hall_standby_up{instance="well"}', values: "1x90" }
      - { series: 'pejl_hall_standby_up{instance="ill"}', values: "0x90" }
      - { series: 'pejl_hall_stream_up{instance="well"}', values: "1x90" }
      - { series: 'pejl_hall_stream_up{instance="ill"}', values: "1x90" }
      - { series: 'pejl_certificate_expiry_timestamp_seconds{instance="well",owner="a",source="server"}', values: "2700000x90" }
      - { series: 'pejl_certificate_expiry_timestamp_seconds{instance="ill",owner="a",source="server"}', values: "200000x90" }
      - { series: 'pejl_settings_valid{instance="well"}', values: "1x90" }
      - { series: 'pejl_settings_valid{instance="ill"}', values: "0x90" }
      - { series: 'pejl_settings_restart_needed{instance="well"}', values: "0x90" }
      - { series: 'pejl_settings_restart_needed{instance="ill"}', values: "1x90" }
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertstate="firing"})
        eval_time: 80m
        exp_samples:
          - { labels: '{instance="ill"}', value: 17 }
