using System.Text.Json;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Events;

/// <summary>The stored names of events, and the way from every earlier format to today's records.</summary>
public static class EventFormat
{
    /// <summary>Raise it with any change that an earlier release would misread, and add a case to <see cref="Upcast"/>.</summary>
    public const int Current = 1;

    /// <summary>An event is stored under the name of its record, which therefore never changes.</summary>
    private static readonly Dictionary<string, Type> Types = typeof(LedgerEvent).Assembly.GetTypes()
        .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(LedgerEvent))).ToDictionary(type => type.Name);

    public static string NameOf(LedgerEvent data) => data.GetType().Name;

    /// <summary>Reads an event's data as today's record. The stored bytes never change, because they are what was hashed.</summary>
    internal static LedgerEvent Upcast(int format, string name, ReadOnlySpan<byte> data) => format switch
    {
        Current when Types.TryGetValue(name, out var type) => (LedgerEvent)Canonical.FromBytes(data, type),
        _ => throw new JsonException($"Format {format} has no event '{name}'."),
    };
}
