namespace LunaFsw.Missions.Vehicles;

/// <summary>How a built vehicle differs from its file: one sigma, cut off at three. Only the plant knows the draw.</summary>
/// <param name="WetMassPercent">Of the dry part; the propellant load is as stated.</param>
internal sealed record Dispersions(
    double WetMassPercent = 0,
    double InertiaPercent = 0,
    double IspPercent = 0,
    double MainThrustPercent = 0,
    double AcsThrustPercent = 0,
    double ThrustMisalignmentDeg = 0,
    double CentreOfMassMm = 0,
    double ValveDelayMs = 0,
    double GyroBiasDps = 0,
    double GyroScalePercent = 0,
    double AccelBiasMg = 0,
    double AccelScalePercent = 0,
    double PadSlopeDeg = 0);
