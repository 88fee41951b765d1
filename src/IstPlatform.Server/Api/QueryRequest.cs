using System.Text.Json.Nodes;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using IstPlatform.Ledger;
using IstPlatform.Modelling;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Api;

/// <summary>Reads a request message from a route's values and its query, for a route that is not transcoded.</summary>
internal static class QueryRequest
{
    /// <exception cref="LedgerException">A field is unknown, or has a value of the wrong type.</exception>
    public static T Read<T>(HttpRequest request)
        where T : IMessage<T>, new()
    {
        var message = new T();
        var given = request.Query.SelectMany(each => each.Value, (each, value) => (each.Key, Text: value ?? ""))
            .Concat(request.RouteValues.Select(each => (each.Key, Text: $"{each.Value}")));
        foreach (var (path, text) in given)
        {
            try
            {
                message.MergeFrom(JsonParser.Default.Parse<T>(Member(message.Descriptor, path, path.Split('.'), text).ToJsonString()));
            }
            catch (InvalidProtocolBufferException)
            {
                throw LedgerException.Invalid(path, $"'{text}' is no value of '{path}'");
            }
        }

        return message;
    }

    private static JsonObject Member(MessageDescriptor? type, string path, string[] names, string text)
    {
        var field = StrictJson.FieldOf(type, names[0], path);
        JsonNode value = field.FieldType switch
        {
            _ when names.Length > 1 => Member(field.FieldType == FieldType.Message ? field.MessageType : null, path, names[1..], text),
            FieldType.Bool when bool.TryParse(text, out var truth) => truth,
            FieldType.Enum => ValueOf(field.EnumType, path, text),
            _ => text,
        };
        return new JsonObject { [field.Name] = field.IsRepeated ? new JsonArray(value) : value };
    }

    /// <summary>A value may be named in full, or in lower case without the prefix that all of its type share.</summary>
    private static string ValueOf(EnumDescriptor type, string path, string text)
    {
        var prefix = type.Values[0].Name.Length - "UNSPECIFIED".Length;
        var byWord = type.Values.Skip(1).ToDictionary(value => value.Name[prefix..].ToLowerInvariant(), value => value.Name);
        return type.FindValueByName(text)?.Name ?? byWord.GetValueOrDefault(text)
            ?? throw LedgerException.Invalid(path, Suggestion.Unknown("value", text, byWord.Keys));
    }
}
