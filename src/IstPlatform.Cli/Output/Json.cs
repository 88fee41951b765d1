using System.Collections;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace IstPlatform.Cli.Output;

/// <summary>The JSON of the command line: names in snake case, numbers in full, and null for a number that does not exist.</summary>
internal static class Json
{
    /// <summary>A value as <see cref="Records"/> describes it, or a message of the API with all its fields.</summary>
    public static JsonNode? From(object? value) => value switch
    {
        null => null,
        JsonNode node => node,
        Records records => records.ToJson(),
        string text => text,
        bool truth => truth,
        int whole => whole,
        long whole => whole,
        double number => double.IsFinite(number) ? number : null,
        Timestamp time => Words.Iso(time),
        Duration span => span.ToTimeSpan().TotalSeconds,
        System.Enum choice => Words.Code(choice),
        ByteString bytes => bytes.ToBase64(),
        IMessage message => Fields(message),
        IEnumerable list => new JsonArray([.. list.Cast<object>().Select(From)]),
        _ => throw new ArgumentException($"{value.GetType()} has no JSON form.", nameof(value)),
    };

    public static JsonObject Object(params IEnumerable<(string Name, object? Value)> fields) =>
        new(fields.Select(field => KeyValuePair.Create(field.Name, From(field.Value))));

    public static JsonObject Fields(IMessage message) => Object(
        message.Descriptor.Fields.InDeclarationOrder().Select(field =>
            (field.Name, field.HasPresence && !field.Accessor.HasValue(message) ? null : field.Accessor.GetValue(message))));

    public static string ToText(JsonNode node)
    {
        var bytes = new MemoryStream();
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var writer = new Utf8JsonWriter(bytes, options))
        {
            node.WriteTo(writer);
        }

        // What Plain spells out, it spells as JSON does.
        return Terminal.Plain(Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length), kept: "\n");
    }
}
