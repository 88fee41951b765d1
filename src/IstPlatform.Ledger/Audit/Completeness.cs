using System.Collections.Concurrent;
using System.Reflection;

namespace IstPlatform.Ledger.Audit;

/// <summary>Whether a record that was read from somebody else's JSON has every member that its type says is never null.</summary>
internal static class Completeness
{
    private static readonly ConcurrentDictionary<Type, (PropertyInfo Property, bool Required)[]> Members = new();

    public static bool Holds(object? value) => value switch
    {
        null => false,
        string or ValueType => true,
        Array items => items is not object[] records || records.All(Holds),
        _ => Members.GetOrAdd(value.GetType(), MembersOf)
            .All(member => member.Property.GetValue(value) is { } held ? Holds(held) : !member.Required),
    };

    private static (PropertyInfo, bool)[] MembersOf(Type type)
    {
        var nullability = new NullabilityInfoContext();
        return
        [
            .. type.GetProperties().Where(property => property.CanWrite && !property.PropertyType.IsValueType)
                .Select(property => (property, nullability.Create(property).ReadState == NullabilityState.NotNull)),
        ];
    }
}
