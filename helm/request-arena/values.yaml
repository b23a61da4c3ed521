image:
  # Build the image from the Dockerfile, push it to your registry and name it here.
  repository: request-arena
  # Empty means the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# Replicas hold no state. Ignored when autoscaling is on.
replicaCount: 2

memory:
  # The container's memory request and limit.
  limitMiB: 1024
  # 0 means a quarter of the limit.
  heapMiB: 0
  # Stop the request that would exhaust the heap. With alerts.enabled, it adds two alerts.
  heapGuard: false

cpu:
  request: "1"
  # Empty means no limit.
  limit: ""

arena:
  # Native memory of all arenas. 0 means all that the JVM leaves of the container's limit.
  totalLimitMiB: 0
  # The budget of one request.
  requestLimitMiB: 64
  # Disk for all bodies that wait for memory. It sizes the scratch volume. 0 writes none to disk.
  spoolLimitMiB: 1024
  # How long a sort may queue for its memory before it gets a 503.
  maxWaitSeconds: 10
  # How long an idle chunk is kept.
  idleTimeoutSeconds: 60

shutdown:
  # How long a stopping pod goes on serving, while load balancers learn of it.
  delaySeconds: 5
  # How long requests then have to finish.
  drainSeconds: 30

service:
  type: ClusterIP
  port: 80

# Further environment variables, such as any Spring Boot property.
extraEnv: []
podAnnotations: {}
podLabels: {}
nodeSelector: {}
tolerations: []
affinity: {}
topologySpreadConstraints: []

autoscaling:
  # On CPU: pooled memory is kept on purpose, so memory use says little about load.
  enabled: false
  minReplicas: 2
  maxReplicas: 10
  targetCpuPercent: 70

podDisruptionBudget:
  enabled: false
  maxUnavailable: 1

ingress:
  enabled: false
  className: ""
  host: ""
  # Empty means plain HTTP.
  tlsSecretName: ""
  annotations: {}

# These two need the Prometheus Operator. The labels are those that it selects by.
serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}

alerts:
  enabled: false
  labels: {}
