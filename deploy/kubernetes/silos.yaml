apiVersion: apps/v1
kind: Deployment
metadata:
  name: ist
spec:
  replicas: 2
  # A silo refuses to join a cluster of another release, so a rolling update to a new one could never finish.
  strategy: {type: Recreate}
  selector:
    matchLabels: {app.kubernetes.io/name: ist}
  template:
    metadata:
      labels: {app.kubernetes.io/name: ist}
    spec:
      automountServiceAccountToken: false
      # A service named ist would otherwise set variables that begin with IST_.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: ist}
      containers:
        - name: silo
          image: ist
          args:
            - serve
            - --cluster
            - --silo-address=$(POD_IP)
            - --listen=0.0.0.0
            - --tls-certificate=/etc/ist/tls/tls.crt
            - --tls-key=/etc/ist/tls/tls.key
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            - name: IST_DATABASE
              valueFrom:
                secretKeyRef: {name: ist-database, key: connection}
          ports:
            - {name: grpc, containerPort: 5080}
            - {name: https, containerPort: 5081}
            - {name: silo, containerPort: 11111}
          # A silo has one worker for each core of its limit.
          resources:
            requests: {cpu: "4", memory: 2Gi}
            limits: {cpu: "4", memory: 4Gi}
          # /healthz needs the database. Liveness does not, so that a restart of PostgreSQL restarts no silo.
          startupProbe:
            httpGet: {path: /healthz, port: https, scheme: HTTPS}
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 90
          readinessProbe:
            httpGet: {path: /healthz, port: https, scheme: HTTPS}
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            tcpSocket: {port: https}
            periodSeconds: 20
          # Draining: the pause lets the service stop sending callers, and on SIGTERM the silo leaves its operations to the others.
          lifecycle:
            preStop:
              exec:
                command: [sleep, "5"]
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /var/lib/ist}
            - {name: seal-key, mountPath: /var/lib/ist/keys, readOnly: true}
            - {name: tls, mountPath: /etc/ist/tls, readOnly: true}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - {name: data, emptyDir: {}}
        - {name: scratch, emptyDir: {}}
        - name: seal-key
          secret: {secretName: ist-seal-key, defaultMode: 288}
        - name: tls
          secret: {secretName: ist-tls, defaultMode: 288}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: ist
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: ist}
