apiVersion: v1
kind: Service
metadata:
  name: {{ include "request-arena.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "request-arena.labels" . | nindent 4 }}
spec:
  type: {{ .Values.service.type }}
  selector:
    {{- include "request-arena.selector" . | nindent 4 }}
  ports:
    - name: http
      port: {{ .Values.service.port }}
      targetPort: http
---
# The actuator has a Service of its own, so that exposing the first never exposes it.
apiVersion: v1
kind: Service
metadata:
  name: {{ include "request-arena.name" . }}-management
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "request-arena.labels" . | nindent 4 }}
    app.kubernetes.io/component: management
spec:
  type: ClusterIP
  selector:
    {{- include "request-arena.selector" . | nindent 4 }}
  ports:
    - name: management
      port: 8081
      targetPort: management
