{{- if .Values.alerts.enabled }}
{{- if not .Values.serviceMonitor.enabled }}
{{- fail "alerts.enabled needs serviceMonitor.enabled, since the rules select by the labels that it adds." }}
{{- end }}
{{- $pods := printf "namespace=%q,service=\"%s-management\"" .Release.Namespace (include "request-arena.name" .) }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ include "request-arena.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "request-arena.labels" . | nindent 4 }}
    {{- with .Values.alerts.labels }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
spec:
  groups:
    - name: request-arena
      rules:
        - alert: RequestArenaPoolFull
          expr: rate(arena_requests_refused_total{ {{- $pods }},reason="pool_full"}[5m]) > 0
          for: 10m
          labels:
            severity: critical
          annotations:
            summary: Requests get 503 for lack of arena memory. Add replicas or memory.
        - alert: RequestArenaPressure
          expr: avg_over_time(arena_pool_usage_ratio{ {{- $pods }}}[10m]) > 0.85
          for: 10m
          labels:
            severity: warning
          annotations:
            summary: Arenas use or reserve most of the total limit. Add replicas or memory.
        - alert: RequestArenaHeapPressure
          expr: avg_over_time(arena_heap_queued{ {{- $pods }}}[10m]) > 1
          for: 10m
          labels:
            severity: warning
          annotations:
            summary: Request bodies queue for arena.heap.limit. Add replicas or heap, or bind them in the arena.
        - alert: RequestArenaOverLimit
          expr: increase(arena_requests_refused_total{ {{- $pods }},reason="over_limit"}[15m]) > 10
          labels:
            severity: info
          annotations:
            summary: Requests get 413 for passing their own limit. See the routes at /actuator/arena.
        - alert: RequestArenaHeldTooLong
          expr: arena_requests_oldest_seconds{ {{- $pods }}} > 900
          labels:
            severity: warning
          annotations:
            summary: A request has held its arena for 15 minutes. See the live requests at /actuator/arena.
        {{- if .Values.memory.heapGuard }}
        - alert: RequestArenaGuardStops
          expr: increase(arena_guard_stops_total{ {{- $pods }}}[15m]) > 0
          labels:
            severity: warning
          annotations:
            summary: The heap guard stopped a request that would have exhausted the heap. See its route at /actuator/arena/guard.
        - alert: RequestArenaGuardNearThreshold
          expr: arena_guard_after_collection_bytes{ {{- $pods }}} > 0.9 * arena_guard_threshold_bytes{ {{- $pods }}}
          for: 15m
          labels:
            severity: warning
          annotations:
            summary: The heap after collection stays near the guard's threshold. Add heap, or look for a leak.
        {{- end }}
{{- end }}
