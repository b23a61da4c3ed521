{{/* Short enough to take the suffix "-management". */}}
{{- define "request-arena.name" -}}
{{- $name := ternary .Release.Name (printf "%s-%s" .Release.Name .Chart.Name) (contains .Chart.Name .Release.Name) -}}
{{- $name | trunc 52 | trimSuffix "-" -}}
{{- end -}}

{{- define "request-arena.selector" -}}
app.kubernetes.io/name: {{ .Chart.Name }}
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{- define "request-arena.labels" -}}
{{ include "request-arena.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" }}
{{- end -}}

{{- define "request-arena.heapMiB" -}}
{{- int64 .Values.memory.heapMiB | default (div .Values.memory.limitMiB 4) -}}
{{- end -}}

{{/*
What the JVM leaves for arenas, by the sum that the service does at start-up: 208 MiB for
metaspace, code cache, stacks and the rest, and the heap with a twentieth for its collector.
*/}}
{{- define "request-arena.roomMiB" -}}
{{- $heap := include "request-arena.heapMiB" . | int64 -}}
{{- sub .Values.memory.limitMiB (add 208 $heap (div (add $heap 19) 20)) -}}
{{- end -}}

{{- define "request-arena.totalMiB" -}}
{{- int64 .Values.arena.totalLimitMiB | default (include "request-arena.roomMiB" .) -}}
{{- end -}}

{{/* An upgrade that reuses an older release's values has none for the spool. */}}
{{- define "request-arena.spoolMiB" -}}
{{- dig "spoolLimitMiB" 1024 .Values.arena | int64 -}}
{{- end -}}

{{/* The spool, and 64 MiB for what Tomcat and the JVM write. */}}
{{- define "request-arena.scratchMiB" -}}
{{- add (include "request-arena.spoolMiB" .) 64 -}}
{{- end -}}

{{- define "request-arena.check" -}}
{{- $room := include "request-arena.roomMiB" . | int64 -}}
{{- $total := include "request-arena.totalMiB" . | int64 -}}
{{- if gt $total $room -}}
{{- fail (printf "arena.totalLimitMiB is %d, but the JVM leaves only %d MiB. Lower it or memory.heapMiB, or raise memory.limitMiB." $total $room) -}}
{{- end -}}
{{- if gt (int64 .Values.arena.requestLimitMiB) $total -}}
{{- fail (printf "arena.requestLimitMiB is %d, but all arenas together have %d MiB. Lower it or memory.heapMiB, or raise memory.limitMiB." (int64 .Values.arena.requestLimitMiB) $total) -}}
{{- end -}}
{{- range .Values.extraEnv -}}
{{- if has .name (list "JDK_JAVA_OPTIONS" "SERVER_PORT" "MANAGEMENT_SERVER_PORT" "ARENA_TOTALLIMIT" "ARENA_TOTAL_LIMIT" "ARENA_REQUEST_LIMIT" "ARENA_SPOOL_LIMIT" "ARENA_SPOOL_DIRECTORY") -}}
{{- fail (printf "extraEnv must not set %s, which the chart keeps in step with the pod. Use the memory and arena values, or JAVA_TOOL_OPTIONS for other JVM flags." .name) -}}
{{- end -}}
{{- end -}}
{{- end -}}
