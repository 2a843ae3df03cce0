namespace LunaFsw.Flight;

/// <summary>The recent mean square of a residual. No sample counts for more than a few sigma, so that a fault cannot hide itself.</summary>
/// <param name="leastSigma">What it reads in silence.</param>
/// <param name="memory">In samples.</param>
/// <param name="firstSigma">What it reads at first. That counts as a few samples.</param>
internal struct NoiseMeter(double leastSigma, int memory, double firstSigma)
{
    private const double MostSigmas = 3;
    private const int FirstSamples = 4;

    private double _meanSquare = firstSigma * firstSigma;
    private int _samples = FirstSamples;

    public readonly double Variance => _meanSquare + leastSigma * leastSigma;

    public readonly double Sigma => Math.Sqrt(Variance);

    public void Add(double sample)
    {
        _samples = Math.Min(_samples + 1, memory);
        _meanSquare += (Math.Min(sample * sample, MostSigmas * MostSigmas * Variance) - _meanSquare) / _samples;
    }
}
