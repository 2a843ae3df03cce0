using LunaFsw.Maths;

namespace LunaFsw.Signals;

/// <summary>What the core has learnt of its thrusters. The channel table says what each value is.</summary>
internal readonly record struct PropulsionStatus
{
    public double ThrustScale { get; init; }

    public bool IsWarming { get; init; }

    public double ThrustLagMs { get; init; }

    public double ExtraDelayMs { get; init; }

    public double PulseLossMs { get; init; }

    public double PulseWasteMs { get; init; }

    public double JetScale { get; init; }

    public double JetLagMs { get; init; }

    public double FeedDroop { get; init; }

    public Vec3 MainTorqueNm { get; init; }
}
