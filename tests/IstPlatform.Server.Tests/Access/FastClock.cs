namespace IstPlatform.Server.Tests.Access;

internal sealed class FastClock : TimeProvider
{
    public TimeSpan Ahead { get; set; }

    public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Ahead;
}
