namespace LunaFsw.Missions.Vehicles;

/// <summary>The power bus. The defaults are LuNaDrone's six lithium cells and what its loads need.</summary>
/// <param name="LowV">Under this the vehicle does not launch, and turns back if it has.</param>
internal sealed record Battery(double NominalV = 18, double LowV = 15.5)
{
    /// <summary>The most that the INA236 is rated to measure.</summary>
    public const double MaxV = 48;
}
