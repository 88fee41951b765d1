apiVersion: v1
kind: Service
metadata:
  name: ist
spec:
  selector: {app.kubernetes.io/name: ist}
  ports:
    - {name: grpc, port: 5080, targetPort: grpc}
    - {name: https, port: 5081, targetPort: https}
