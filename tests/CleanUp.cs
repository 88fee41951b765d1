using Xunit.Sdk;
using Xunit.v3;

[assembly: TestPipelineStartup(typeof(CleanUp))]

namespace IstPlatform.Testing;

/// <summary>Part of every test project. It runs after all fixtures have ended, and may take longer than a process has to exit.</summary>
public sealed class CleanUp : ITestPipelineStartup
{
    public ValueTask StartAsync(IMessageSink diagnosticMessageSink) => default;

    public async ValueTask StopAsync() => await TestDatabase.RemoveAsync();
}
