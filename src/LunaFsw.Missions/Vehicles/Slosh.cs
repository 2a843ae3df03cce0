namespace LunaFsw.Missions.Vehicles;

/// <summary>Propellant that swings across the main axis, as a mass on a spring.</summary>
/// <param name="MassPercent">Of the propellant left.</param>
/// <param name="FrequencyHz">Undamped, with the tank held still.</param>
/// <param name="DampingPercent">Of critical.</param>
/// <param name="TankZM">Where on the main axis the mass rests.</param>
internal sealed record Slosh(double MassPercent, double FrequencyHz, double DampingPercent, double TankZM);
