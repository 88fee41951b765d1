using Google.Protobuf;
using IstPlatform.Grains.Procedures;

namespace IstPlatform.Server.Procedures;

/// <summary>Questions and answers as the API has them.</summary>
internal static class ProcedureMessages
{
    /// <summary>A message takes no further question once it has this much.</summary>
    public const int UsualBytes = 256 << 10;

    public static V1.ProcedureQuestion Of(long id, Query query) => new()
    {
        Id = id,
        CodeDigest = query.Code.ToString(),
        Attempt = query.Attempt,
        Areas = { query.Areas },
        Json = UnsafeByteOperations.UnsafeWrap(query.Json),
    };

    public static Reply ReplyOf(V1.ProcedureAnswer answer) => new([.. answer.Limits], answer.State, answer.Failure);
}
