namespace IstPlatform.Embedded;

/// <summary>The embedded database cannot be used. The message says why, and what the user can do.</summary>
public sealed class EmbeddedDatabaseException(string message, Exception? cause = null) : Exception(message, cause);
