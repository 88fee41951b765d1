using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;

namespace IstPlatform.Procedures;

/// <summary>Questions and answers as a program reads and writes them: one line of JSON each.</summary>
public static class JsonLines
{
    /// <summary>Far above any real catch, and far enough below the largest double that sums of limits stay finite.</summary>
    public const double MaxLimit = 1e15;

    /// <summary>In bytes, with its state.</summary>
    public const int MaxAnswerBytes = 1 << 20;

    /// <summary>The line, without its end. Its last member is <c>state</c>.</summary>
    public static byte[] Write(Question question) => JsonSerializer.SerializeToUtf8Bytes(question, QuestionJson.Default.Question);

    /// <exception cref="JsonException">The line is no question.</exception>
    public static Question ReadQuestion(ReadOnlySpan<byte> line) =>
        JsonSerializer.Deserialize(line, QuestionJson.Default.Question) ?? throw new JsonException("Expected a question, found null.");

    /// <summary>
    /// Reads <c>{"limit": 12}</c>, <c>{"limits": [12, 3]}</c> or <c>{"limits": {"W": 12, "E": 3}}</c>, each with any <c>state</c>.
    /// </summary>
    /// <exception cref="FormatException">It is not a valid answer for these areas; the message says why.</exception>
    public static Answer ReadAnswer(ReadOnlySpan<byte> line, IReadOnlyList<string> areas)
    {
        var root = Parse(line, "it");
        if (root.ValueKind != JsonValueKind.Object || root.TryGetProperty("limit", out var given) == root.TryGetProperty("limits", out _))
        {
            throw new FormatException("it must be an object with either \"limit\" or \"limits\"");
        }

        var limits = given.ValueKind == JsonValueKind.Undefined ? root.GetProperty("limits") : given;
        var hasState = root.TryGetProperty("state", out var state) && state.ValueKind != JsonValueKind.Null;
        return Checked(new Answer([.. InOrder(limits, areas).Select(Number)]) { State = hasState ? state : null }, areas);
    }

    /// <exception cref="FormatException">It is not a valid answer for these areas; the message says why.</exception>
    public static Answer Checked(Answer? answer, IReadOnlyList<string> areas)
    {
        if (answer?.Limits is null || answer.Limits.Length != areas.Count)
        {
            throw new FormatException(
                $"it must give one limit for each of {string.Join(", ", areas)}, and gives {answer?.Limits?.Length ?? 0}");
        }

        foreach (var limit in answer.Limits.Where(limit => limit is not (>= 0 and <= MaxLimit)))
        {
            var fault = limit < 0 ? "negative" : double.IsNaN(limit) ? "not a number" : "too large";
            throw new FormatException(string.Create(CultureInfo.InvariantCulture, $"the limit {limit} is {fault}"));
        }

        return answer;
    }

    /// <exception cref="FormatException">It is too long, or is not JSON.</exception>
    public static JsonElement ReadState(string json) => Parse(Encoding.UTF8.GetBytes(json), "the state");

    private static JsonElement Parse(ReadOnlySpan<byte> json, string what)
    {
        if (json.Length > MaxAnswerBytes)
        {
            throw new FormatException($"{what} has more than {MaxAnswerBytes} bytes");
        }

        try
        {
            var parsed = JsonElement.Parse(json, new JsonDocumentOptions { MaxDepth = 32, AllowDuplicateProperties = false });
            _ = JsonSerializer.SerializeToUtf8Bytes(parsed, QuestionJson.Default.JsonElement); // Refuses half a surrogate pair.
            return Utf8.IsValid(json) ? parsed : throw new FormatException($"{what} is not UTF-8");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new FormatException($"{what} is not JSON");
        }
    }

    private static IEnumerable<JsonElement> InOrder(JsonElement limits, IReadOnlyList<string> areas) => limits.ValueKind switch
    {
        JsonValueKind.Array => limits.EnumerateArray(),
        JsonValueKind.Object when limits.GetPropertyCount() == areas.Count && areas.All(area => limits.TryGetProperty(area, out _)) =>
            areas.Select(limits.GetProperty),
        JsonValueKind.Object => throw new FormatException($"the names in \"limits\" must be {string.Join(", ", areas)}"),
        _ => [limits],
    };

    private static double Number(JsonElement limit) =>
        limit.ValueKind == JsonValueKind.Number ? limit.GetDouble() : throw new FormatException("a limit is not a number");
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, Converters = [typeof(MissingAsNull)])]
[JsonSerializable(typeof(Question))]
internal sealed partial class QuestionJson : JsonSerializerContext;

internal sealed class MissingAsNull : JsonConverter<double>
{
    public override bool HandleNull => true;

    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble();

    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
    {
        if (double.IsFinite(value))
        {
            writer.WriteNumberValue(value == 0 ? 0 : value);
        }
        else
        {
            writer.WriteNullValue();
        }
    }
}
