using IstPlatform.Modelling;

namespace IstPlatform.Server.Api;

public static class WarningMessages
{
    public static V1.StudyWarning Of(Warning warning) =>
        new() { Kind = warning.Kind, File = warning.File, Line = warning.Line, Cause = warning.Cause, Trials = { warning.Trials ?? [] } };
}
