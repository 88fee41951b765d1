namespace IstPlatform.Grains.Procedures;

/// <summary>Brings a question to a client that answers for its code.</summary>
internal sealed class Switchboard(Desks desks)
{
    /// <summary>Null if there is none.</summary>
    public Task<Reply?> AskAsync(Query query) => desks.AskAsync(query);
}
