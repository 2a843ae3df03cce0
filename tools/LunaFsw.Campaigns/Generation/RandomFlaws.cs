using LunaFsw.Maths;

namespace LunaFsw.Campaigns.Generation;

/// <summary>Draws an <c>[as_built]</c> table: about half of the flaws of LuNaDrone as built, scaled to the vehicle.</summary>
internal static class RandomFlaws
{
    /// <summary>The most by which these flaws move the centre of mass and turn the engine, which a designer allows for.</summary>
    public const double MostOffsetMm = 2, MostEngineSkewDeg = 0.5;

    /// <summary>What LuNaDrone's engine does to it, and the gravity that holds it against a knock.</summary>
    private const double ReferenceMps2 = 3.3, ReferenceGravityMps2 = 1.62;

    /// <summary>The most that a designer lets the gyro's flaws add to the sideways speed at touchdown, which nothing measures.</summary>
    private const double MostDriftMps = 0.4;

    private const double MostSlopeDeg = 7.5, MostRiseC = 10, GyroDpsPerG = 0.1, GyroDpsPerC = 0.0005;

    /// <summary>The share of LuNaDrone's gyro flaws that a flight can bear. More gravity, or more time, needs a better part.</summary>
    public static double GyroGrade(double gravityMps2, double airborneS)
    {
        var biasDps = GyroDpsPerG * gravityMps2 / Units.StandardGravityMps2 * MostSlopeDeg * Units.RadPerDeg + GyroDpsPerC * MostRiseC / 3;
        return Math.Min(1, MostDriftMps / (gravityMps2 * biasDps * Units.RadPerDeg * airborneS * airborneS / 2));
    }

    /// <param name="size">Lengths, over LuNaDrone's.</param>
    /// <param name="lagMs">Null if the thrusters have no lag in common, which a flaw could replace.</param>
    public static void Write(
        TomlText toml, Dice dice, double massKg, double size, double thrustMps2, double gravityMps2, double? lagMs, double gyroGrade)
    {
        double shaking = Math.Min(1, thrustMps2 / ReferenceMps2), steadiness = Math.Min(1, Math.Sqrt(gravityMps2 / ReferenceGravityMps2));
        toml.Table("as_built");
        Flaw(lagMs is { } filedMs ? [("thrust_lag_ms", Math.Min(filedMs + dice.Between(5, 30), RandomVehicle.LongestLagMs))] : []);
        Flaw(("valve_delay_factor", dice.Between(1, 1.5)));
        Flaw(("cold_catalyst.loss_percent", dice.Between(10, 50)));
        Flaw((dice.Pick("weak_pulse_percent", "wasteful_pulse_percent"), dice.Between(5, 25)));
        Flaw(("rough_burning.rms_percent", dice.Between(1, 4)));
        Flaw(("shared_feed_percent", dice.Between(2, 10)));
        Flaw(("ringing.accel_rms_g", shaking * dice.Between(0.3, 2)), ("ringing.gyro_rms_dps", shaking * dice.Between(0.5, 3.5)));
        Flaw(("imu_warming.rise_c", dice.Between(2, MostRiseC)), ("imu_warming.left_percent", 10 * gyroGrade));
        Flaw(("imu_clock_percent", 1));
        Flaw(("imu_filter_delay_ms", dice.Between(1, 3.5)));
        Flaw(
            ("imu_mounting.offset_m", dice.Between(0, 0.07)), ("imu_mounting.skew_deg", dice.Between(0, 0.75)),
            ("imu_mounting.gyro_dps_per_g", gyroGrade * dice.Between(0, GyroDpsPerG)));
        Flaw(("altimeter_mounting.offset_m", size * dice.Between(0, 0.1)), ("altimeter_mounting.skew_deg", dice.Between(0, 2)));
        Flaw(("altimeter_delay_ms", dice.Between(10, 70)));
        Flaw(("dust.height_m", dice.Between(1, 4)));
        Flaw(
            ("mass_properties.offset_mm", dice.Between(0, MostOffsetMm)), ("mass_properties.sink_mm", size * dice.Between(0, 15)),
            ("mass_properties.products_percent", dice.Between(0, 5)),
            ("mass_properties.engine_skew_deg", dice.Between(0, MostEngineSkewDeg)));
        Flaw(("ground_cushion.gain_percent", dice.Between(2, 10)));
        Flaw(("ground_slope_deg", dice.Between(1, MostSlopeDeg)));
        Flaw(dice.Pick(("bouncing_legs.frequency_hz", dice.Between(15, 30)), ("sinking_legs_hz", dice.Between(4, 8))));
        Flaw(("knock.impulse_ns", massKg * steadiness * dice.Between(0.02, 0.1)));
        Flaw(("heading_error_deg", dice.Between(0, 2)));

        void Flaw(params (string Key, double Size)[] keys)
        {
            if (dice.Chance(0.5))
            {
                Array.ForEach(keys, entry => toml.Set(entry.Key, entry.Size));
            }
        }
    }

    /// <summary>What the file of a vehicle with such flaws tells the filter to allow for.</summary>
    public static void WriteImuTolerances(TomlText toml, double gyroGrade) => toml
        .Set("gyro_warming_dps_per_c", gyroGrade * GyroDpsPerC).Set("accel_warming_mg_per_c", 0.015)
        .Set("gyro_dps_per_g", gyroGrade * 0.6 * GyroDpsPerG).Set("position_sigma_m", 0.045).Set("axes_sigma_deg", 0.45);
}
