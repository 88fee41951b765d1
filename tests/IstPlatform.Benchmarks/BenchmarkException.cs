namespace IstPlatform.Benchmarks;

/// <summary>A measurement could not be made, or did not do the work that it claims to time.</summary>
internal sealed class BenchmarkException(string message) : Exception(message);
