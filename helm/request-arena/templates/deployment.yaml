{{- include "request-arena.check" . }}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "request-arena.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "request-arena.labels" . | nindent 4 }}
spec:
  {{- if not .Values.autoscaling.enabled }}
  replicas: {{ .Values.replicaCount }}
  {{- end }}
  selector:
    matchLabels:
      {{- include "request-arena.selector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "request-arena.labels" . | nindent 8 }}
        {{- with .Values.podLabels }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
      {{- with .Values.podAnnotations }}
      annotations:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      automountServiceAccountToken: false
      # A Service's variables could otherwise be read as Spring properties.
      enableServiceLinks: false
      terminationGracePeriodSeconds: {{ add .Values.shutdown.delaySeconds .Values.shutdown.drainSeconds 10 }}
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: service
          image: {{ printf "%s:%s" .Values.image.repository (.Values.image.tag | default .Chart.AppVersion) | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          ports:
            - name: http
              containerPort: 8080
            - name: management
              containerPort: 8081
          env:
            # This replaces the image's value, so it repeats all of that but the heap's size.
            - name: JDK_JAVA_OPTIONS
              value: -Xmx{{ include "request-arena.heapMiB" . }}m -XX:+ExitOnOutOfMemoryError -XX:-G1UseAdaptiveIHOP
            - name: MANAGEMENT_SERVER_PORT
              value: "8081"
            {{- if .Values.arena.totalLimitMiB }}
            - name: ARENA_TOTALLIMIT
              value: {{ int64 .Values.arena.totalLimitMiB }}MB
            {{- end }}
            {{- if .Values.memory.heapGuard }}
            - name: ARENA_HEAP_GUARD_ENABLED
              value: "true"
            {{- end }}
            - name: ARENA_REQUEST_LIMIT
              value: {{ int64 .Values.arena.requestLimitMiB }}MB
            - name: ARENA_ADMISSION_MAXWAIT
              value: {{ int64 .Values.arena.maxWaitSeconds }}s
            - name: ARENA_POOL_IDLETIMEOUT
              value: {{ int64 .Values.arena.idleTimeoutSeconds }}s
            - name: ARENA_SPOOL_LIMIT
              value: {{ include "request-arena.spoolMiB" . }}MB
            - name: SPRING_LIFECYCLE_TIMEOUTPERSHUTDOWNPHASE
              value: {{ int64 .Values.shutdown.drainSeconds }}s
            {{- with .Values.extraEnv }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          resources:
            requests:
              cpu: {{ .Values.cpu.request | quote }}
              memory: {{ int64 .Values.memory.limitMiB }}Mi
              ephemeral-storage: {{ include "request-arena.scratchMiB" . }}Mi
            limits:
              {{- with .Values.cpu.limit }}
              cpu: {{ . | quote }}
              {{- end }}
              memory: {{ int64 .Values.memory.limitMiB }}Mi
          startupProbe:
            httpGet:
              path: /actuator/health/liveness
              port: management
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet:
              path: /actuator/health/liveness
              port: management
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet:
              path: /actuator/health/readiness
              port: management
            periodSeconds: 5
            timeoutSeconds: 5
          {{- if .Values.shutdown.delaySeconds }}
          lifecycle:
            preStop:
              sleep:
                seconds: {{ int64 .Values.shutdown.delaySeconds }}
          {{- end }}
          volumeMounts:
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tmp
          # On disk: in memory, the spool would count against the container's limit.
          emptyDir:
            sizeLimit: {{ include "request-arena.scratchMiB" . }}Mi
      {{- with .Values.image.pullSecrets }}
      imagePullSecrets:
        {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- range $key := list "nodeSelector" "tolerations" "affinity" "topologySpreadConstraints" }}
      {{- with get $.Values $key }}
      {{ $key }}:
        {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- end }}
