namespace LunaFsw.Maths;

internal static class Units
{
    /// <summary>The g of specific impulse and of an accelerometer's "mg", rounded as the design study rounds it.</summary>
    public const double StandardGravityMps2 = 9.81;

    public const double RadPerDeg = Math.PI / 180;

    public const double DegPerRad = 180 / Math.PI;
}
