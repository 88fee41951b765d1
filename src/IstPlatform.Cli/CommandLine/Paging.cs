namespace IstPlatform.Cli.CommandLine;

internal static class Paging
{
    /// <summary>Every item of a paged list.</summary>
    /// <param name="fetch">Takes a page's token; gives its items and the next token.</param>
    public static async Task<List<T>> AllAsync<T>(Func<string, Task<(IEnumerable<T> Items, string Next)>> fetch)
    {
        var all = new List<T>();
        var token = "";
        do
        {
            (var items, token) = await fetch(token);
            all.AddRange(items);
        }
        while (token.Length > 0);
        return all;
    }
}
