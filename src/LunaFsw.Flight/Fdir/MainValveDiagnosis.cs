namespace LunaFsw.Flight.Fdir;

/// <summary>Finds a main valve that stays open, from the push felt while it is commanded shut.</summary>
internal sealed class MainValveDiagnosis(double filedLagMs)
{
    /// <summary>Of a perfect match. It is short enough to come before the touchdown detector takes the push for the ground's.</summary>
    private const double ProofS = 0.022;

    /// <summary>Ringing sums to its error at each end of any run of periods. This many sigma never comes by chance.</summary>
    private const double NoiseSigmas = 5;

    /// <summary>Of the thrust: rough burning, the ground's cushion, and the error of what has been learnt.</summary>
    private const double ThrustTolerance = 0.1;

    private double _evidence;

    /// <summary>Never withdrawn: the isolation valve throttles a sound engine just as well.</summary>
    public bool IsStuckOpen { get; private set; }

    /// <param name="surplusS">The push that the model does not explain, in seconds of the file's thrust.</param>
    /// <param name="firedS">Over the residual's span, as commanded.</param>
    public void Update(double surplusS, double firedS, in PropulsionEstimate propulsion)
    {
        // A learnt thrust above the file's may have grown to explain the push away.
        var (spanS, scale) = (propulsion.Residual.SpanS, Math.Min(1, propulsion.ThrustScale));
        var unexplainedS = surplusS + (propulsion.ThrustScale - scale) * firedS;
        _evidence = Cusum.After(_evidence, unexplainedS, scale * (spanS - firedS), ThrustTolerance * firedS, spanS);
        var proofS = ProofS * Cusum.ProofShare(filedLagMs, propulsion.MainTiming);
        IsStuckOpen |= _evidence > scale * (scale * proofS + NoiseSigmas * propulsion.PushNoiseS);
    }
}
