using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Events;

/// <summary>An event in its stream, with the exact bytes that are stored and hashed.</summary>
public sealed class RecordedEvent
{
    private const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'";

    private RecordedEvent(string stream, Digest? previous, Stamp stamp, LedgerEvent data, byte[] bytes) =>
        (Stream, Previous, Stamp, Data, Bytes, Hash) = (stream, previous, stamp, data, bytes, Digest.Of(bytes));

    public string Stream { get; }

    /// <summary>The hash of the event before it in its stream; null for the first.</summary>
    public Digest? Previous { get; }

    public Stamp Stamp { get; }

    public LedgerEvent Data { get; }

    public byte[] Bytes { get; }

    public Digest Hash { get; }

    /// <param name="stamp">Its time is in UTC, and is kept to the microsecond.</param>
    public static RecordedEvent Create(string stream, Digest? previous, Stamp stamp, LedgerEvent data)
    {
        stamp = stamp with { Time = stamp.Time.AddTicks(-(stamp.Time.Ticks % TimeSpan.TicksPerMicrosecond)) };
        var bytes = new ArrayBufferWriter<byte>(1024);
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            json.WriteString("actor", stamp.By.Actor);
            json.WriteStartArray("artifacts");
            foreach (var artifact in data.Artifacts().Distinct())
            {
                json.WriteStringValue(artifact.ToString());
            }

            json.WriteEndArray();
            json.WriteString("cause", stamp.By.Cause);
            json.WritePropertyName("data");
            json.WriteRawValue(Canonical.ToBytes(data, data.GetType()), skipInputValidation: true);
            json.WriteNumber("format", EventFormat.Current);
            if (previous is not null)
            {
                json.WriteString("previous", previous.ToString());
            }

            json.WriteString("reason", stamp.By.Reason);
            json.WriteString("stream", stream);
            json.WriteString("time", stamp.Time.ToString(TimeFormat, CultureInfo.InvariantCulture));
            json.WriteString("trace", stamp.By.Trace);
            json.WriteString("type", EventFormat.NameOf(data));
            json.WriteNumber("version", stamp.Version);
            json.WriteEndObject();
        }

        return new RecordedEvent(stream, previous, stamp, data, bytes.WrittenSpan.ToArray());
    }

    /// <summary>Whether an error is one that reading JSON of the wrong shape gives. A member that is left out is read as null.</summary>
    internal static bool IsMalformation(Exception error) => error is JsonException or KeyNotFoundException or FormatException
        or InvalidOperationException or ArgumentException or NullReferenceException;

    /// <exception cref="LedgerException">The bytes are not an event, or are one of a newer format.</exception>
    public static RecordedEvent Parse(byte[] bytes)
    {
        try
        {
            using var document = JsonDocument.Parse(bytes);
            var root = document.RootElement;
            var format = root.GetProperty("format").GetInt32();
            if (format > EventFormat.Current)
            {
                throw LedgerException.Newer("an event of this review", format, EventFormat.Current);
            }

            var time = DateTime.ParseExact(Text("time"), TimeFormat, CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal);
            var by = new Provenance(Text("actor"), Text("reason"), Text("cause"), Text("trace"));
            return new RecordedEvent(
                Text("stream"),
                root.TryGetProperty("previous", out _) ? Digest.Parse(Text("previous")) : null,
                new Stamp(root.GetProperty("version").GetInt64(), time, by),
                EventFormat.Upcast(format, Text("type"), JsonMarshal.GetRawUtf8Value(root.GetProperty("data"))),
                bytes);

            string Text(string name) => root.GetProperty(name).GetString() ?? throw new JsonException($"'{name}' is null.");
        }
        catch (Exception error) when (IsMalformation(error))
        {
            throw new LedgerException(LedgerError.Damaged, $"an event cannot be read: {error.Message}");
        }
    }
}
