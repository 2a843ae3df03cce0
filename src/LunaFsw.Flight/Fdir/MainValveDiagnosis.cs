using LunaFsw.Maths;

namespace LunaFsw.Flight.Fdir;

/// <summary>Finds a main valve that stays open, from the push felt while it is commanded shut.</summary>
internal sealed class MainValveDiagnosis
{
    /// <summary>Of a perfect match. It is short enough to come before the touchdown detector takes the push for the ground's.</summary>
    private const double ProofS = 0.025;

    /// <summary>A valve's edge may come this much sooner or later than its file says.</summary>
    private const double EdgeS = 0.0005;

    private double _evidence;

    /// <summary>Never withdrawn: the isolation valve throttles a sound engine just as well.</summary>
    public bool IsStuckOpen { get; private set; }

    /// <param name="surplusMps">The push over the span, less what was commanded.</param>
    /// <param name="firedS">Over the span, as commanded.</param>
    public void Update(double surplusMps, double spanS, double firedS, double fullMps2)
    {
        var expectedMps = fullMps2 * (spanS - firedS);
        _evidence = Cusum.After(_evidence, Vec3.UnitZ * surplusMps, Vec3.UnitZ * expectedMps, fullMps2 * EdgeS, spanS);
        IsStuckOpen |= _evidence > fullMps2 * fullMps2 * ProofS;
    }
}
