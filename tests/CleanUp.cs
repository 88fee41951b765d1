using Xunit.Sdk;
using Xunit.v3;

[assembly: TestPipelineStartup(typeof(CleanUp))]

namespace IstPlatform.Testing;

/// <summary>Part of every test project. It runs after all fixtures have ended, and may take longer than a process has to exit.</summary>
public sealed class CleanUp : ITestPipelineStartup
{
    private readonly DirectoryInfo settings = Directory.CreateTempSubdirectory("ist-settings-");

    /// <summary>Keeps the tests, and every program that they start, away from the user's own list of trusted engines.</summary>
    public ValueTask StartAsync(IMessageSink diagnosticMessageSink)
    {
        Environment.SetEnvironmentVariable("IST_TRUSTED_ENGINES", Path.Combine(settings.FullName, "trusted-engines"));
        return default;
    }

    public async ValueTask StopAsync()
    {
        await TestDatabase.RemoveAsync();
        settings.Delete(recursive: true);
    }
}
