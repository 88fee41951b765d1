# scripts/check-protos runs buf on a copy of this folder, to which it adds the files of Google's that these import.
version: v2
lint:
  use: [STANDARD]
  except:
    # These clash with returning an Operation or a resource.
    - RPC_RESPONSE_STANDARD_NAME
    - RPC_REQUEST_RESPONSE_UNIQUE
  ignore: [google]
breaking:
  use: [FILE]
  ignore: [google]
