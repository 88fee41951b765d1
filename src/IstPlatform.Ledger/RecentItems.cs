namespace IstPlatform.Ledger;

/// <summary>A small cache that forgets what was used longest ago. Safe to use from several threads.</summary>
public sealed class RecentItems<TKey, TValue>(int most)
    where TKey : notnull
    where TValue : class
{
    private readonly OrderedDictionary<TKey, TValue> items = [];

    public TValue? Find(TKey key)
    {
        lock (items)
        {
            return items.TryGetValue(key, out var value) ? Keep(key, value) : null;
        }
    }

    public TValue Keep(TKey key, TValue value)
    {
        lock (items)
        {
            items.Remove(key);
            items.Add(key, value);
            if (items.Count > most)
            {
                items.RemoveAt(0);
            }

            return value;
        }
    }
}
