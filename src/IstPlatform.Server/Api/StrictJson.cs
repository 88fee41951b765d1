using System.Text.Json;
using Google.Protobuf.Reflection;
using IstPlatform.Ledger;
using IstPlatform.Modelling;
using Microsoft.AspNetCore.Grpc.JsonTranscoding;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Api;

/// <summary>
/// Refuses a JSON request with a field that its message lacks. Transcoding would drop it in silence, and a misspelt <c>trials</c> would
/// run them all, or a misspelt <c>expectedSeal</c> pass a verification.
/// </summary>
internal static class StrictJson
{
    public static async Task PassAsync(HttpContext context, RequestDelegate next)
    {
        if (context.GetEndpoint()?.Metadata.GetMetadata<GrpcJsonTranscodingMetadata>() is { } method)
        {
            var hasBody = method.HttpRule.Body.Length > 0;
            foreach (var name in context.Request.Query.Keys)
            {
                CheckPath(hasBody ? null : method.MethodDescriptor.InputType, name, name.Split('.'));
            }

            if (hasBody)
            {
                await CheckBodyAsync(context.Request, method.MethodDescriptor.InputType);
            }
        }

        await next(context);
    }

    private static async Task CheckBodyAsync(HttpRequest request, MessageDescriptor type)
    {
        request.EnableBuffering();
        try
        {
            using var body = await JsonDocument.ParseAsync(request.Body, cancellationToken: request.HttpContext.RequestAborted);
            CheckMembers(type, body.RootElement, "");
            request.Body.Position = 0;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw LedgerException.Invalid("body", $"the body must be a JSON object: {error.Message}");
        }
    }

    private static void CheckMembers(MessageDescriptor type, JsonElement value, string path)
    {
        if (value.ValueKind == JsonValueKind.Array)
        {
            value.EnumerateArray().ToList().ForEach(item => CheckMembers(type, item, path));
        }
        else if (value.ValueKind == JsonValueKind.Object)
        {
            foreach (var member in value.EnumerateObject())
            {
                if (FieldOf(type, member.Name, path + member.Name) is { FieldType: FieldType.Message, IsMap: false } field)
                {
                    CheckMembers(field.MessageType, member.Value, $"{path}{member.Name}.");
                }
            }
        }
    }

    private static void CheckPath(MessageDescriptor? type, string path, string[] names)
    {
        foreach (var name in names)
        {
            type = FieldOf(type, name, path) is { FieldType: FieldType.Message } field ? field.MessageType : null;
        }
    }

    public static FieldDescriptor FieldOf(MessageDescriptor? type, string name, string path)
    {
        var fields = type?.Fields.InDeclarationOrder() ?? [];
        return fields.FirstOrDefault(field => field.Name == name || field.JsonName == name)
            ?? throw LedgerException.Invalid(path, Suggestion.Unknown("field", name, fields.Select(field => field.JsonName)));
    }
}
