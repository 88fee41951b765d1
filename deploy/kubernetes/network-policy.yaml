# Anyone may reach the API, which asks for credentials. Only silos may reach the silo port.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: ist
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: ist}
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: grpc}, {port: https}]
    - ports: [{port: silo}]
      from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: ist}
