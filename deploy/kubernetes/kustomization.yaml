# kubectl apply --kustomize deploy/kubernetes, once the three secrets of docs/operations.md exist.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [silos.yaml, service.yaml, network-policy.yaml]
images:
  - name: ist
    newName: registry.example.org/ist
    newTag: 0.2.0
