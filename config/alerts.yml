# Alert rules for Prometheus. docs/monitoring.md has the scrape job, which must be named pejl.
# "critical" means that a caller may go unseen or unpositioned now.

groups:
  - name: pejl
    rules:
      - alert: PejlDown
        expr: up{job="pejl"} == 0
        for: 30s
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} does not answer, or refuses the token"

      - alert: PejlRestarting
        expr: changes(pejl_start_time_seconds[15m]) > 2
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} keeps restarting; read its log"

      - alert: PejlNetworkDown
        expr: pejl_network_up == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.network }} positions nobody; pejl config check, or pejl locate on a phone of your own, says why"

      - alert: PejlNetworkDegraded
        expr: pejl_network_degraded == 1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "One of the two servers of {{ $labels.network }} is out"

      - alert: PejlFewPositions
        expr: >
          sum without (result) (increase(pejl_results_total{result="position"}[15m]))
            < 0.5 * sum without (result) (increase(pejl_results_total[15m]))
          and sum without (result) (increase(pejl_results_total[15m])) >= 50
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "Under half of the requests to {{ $labels.network }} give a position"

      - alert: PejlSlowFirstFix
        expr: >
          histogram_quantile(0.5, rate(pejl_time_to_first_fix_seconds_bucket[30m])) > 20
          and increase(pejl_time_to_first_fix_seconds_count[30m]) >= 5
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "Most calls through {{ $labels.network }} wait over 20 s for a fix"

      - alert: PejlFeedDown
        expr: pejl_feed_up == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "The feed {{ $labels.feed }} has a fault, or has been silent for silence_seconds"

      # HTTP has no silence_seconds. Set this to the longest quiet time that the site has.
      - alert: PejlNoPostedCalls
        expr: >
          pejl_feed_silence_seconds{feed="feed"} > 3600
          and on (instance) pejl_feed_silence_seconds{feed="feed"} < on (instance) (time() - pejl_start_time_seconds - 60)
        labels: { severity: warning }
        annotations:
          summary: "Calls were being posted to {{ $labels.instance }}, and none has been for an hour"

      - alert: PejlUnreadableTraffic
        expr: increase(pejl_feed_unreadable_total[10m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "The feed {{ $labels.feed }} gets what cannot be read, which may be calls"

      - alert: PejlJournalDown
        expr: pejl_journal_up == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "The journal of {{ $labels.instance }} has a fault; read its log"

      - alert: PejlHallCutOff
        expr: pejl_hall_connected == 0
        for: 30s
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} is cut off, so no desk sees the calls that only it hears"

      - alert: PejlHallWithoutDesks
        expr: pejl_hall_desks == 0 and pejl_hall_leading == 1
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "No desk is in the hall that {{ $labels.instance }} leads"

      - alert: PejlHallDegraded
        expr: (pejl_hall_standby_up == 0 or pejl_hall_stream_up == 0) and pejl_hall_leading == 1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "The hall lacks a working standby, or its stream lacks replicas"

      - alert: PejlCertificateExpiring
        expr: pejl_certificate_expiry_timestamp_seconds - time() < 30 * 86400
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.owner }} has a certificate ({{ $labels.source }}) with under 30 days left"

      - alert: PejlCertificateAboutToExpire
        expr: pejl_certificate_expiry_timestamp_seconds - time() < 3 * 86400
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.owner }} has a certificate ({{ $labels.source }}) with under 3 days left"

      - alert: PejlSettingsRefused
        expr: pejl_settings_valid == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} runs on its old settings, and would not start with the new"

      - alert: PejlRestartNeeded
        expr: pejl_settings_restart_needed == 1
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} has settings that wait for a restart"
