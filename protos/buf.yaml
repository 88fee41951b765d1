# google/rpc/status.proto comes from the Google.Api.CommonProtos package; see docs/api.md for how to lint.
version: v2
lint:
  use: [STANDARD]
  except:
    # These clash with returning an Operation or a resource.
    - RPC_RESPONSE_STANDARD_NAME
    - RPC_REQUEST_RESPONSE_UNIQUE
breaking:
  use: [FILE]
