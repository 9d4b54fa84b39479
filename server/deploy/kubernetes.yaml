# Push the image to your registry, name it below, then: kubectl apply -f kubernetes.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: splined
spec:
  selector:
    matchLabels: { app: splined }
  strategy:
    rollingUpdate: { maxUnavailable: 0 }
  template:
    metadata:
      labels: { app: splined }
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45 # the drain, then the longest request, then its reply
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: splined
          image: splined:0.1.0
          ports:
            - { name: http, containerPort: 8080 }
          env:
            - { name: SPLINED_MAX_MEMORY, value: 512MiB }
            - { name: SPLINED_MAX_BUFFERED, value: 128MiB }
            - { name: SPLINED_MAX_CONNECTIONS, value: "2048" }
            - { name: SPLINED_DRAIN_MS, value: "5000" }
          # The CPU limit sets the number of workers. docs/deployment.md derives the memory.
          resources:
            requests: { cpu: "2", memory: 2560Mi }
            limits: { cpu: "2", memory: 2560Mi }
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 10
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
---
apiVersion: v1
kind: Service
metadata:
  name: splined
spec:
  selector: { app: splined }
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: splined
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: splined }
  minReplicas: 2
  maxReplicas: 20
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 60 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: splined
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: splined }
