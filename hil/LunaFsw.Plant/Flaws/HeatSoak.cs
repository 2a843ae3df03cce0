namespace LunaFsw.Plant.Flaws;

/// <summary>The thrusters' heat on its way through the structure to the IMUs. In vacuum, little leaves during a flight.</summary>
internal sealed class HeatSoak(double loadedKg)
{
    /// <summary>Of the tank: what a flight is taken to burn. The example sortie then ends with the stated rise.</summary>
    private const double FlightShare = 0.75;

    private const double LagS = 5;

    private readonly double _sharePerKg = loadedKg > 0 ? 1 / (FlightShare * loadedKg) : 0;
    private double _share;

    /// <summary>Advances one step.</summary>
    /// <returns>The share of a flight's heat that has arrived.</returns>
    public double Advance(double leftKg) => _share += ((loadedKg - leftKg) * _sharePerKg - _share) * (World.StepS / LagS);
}
