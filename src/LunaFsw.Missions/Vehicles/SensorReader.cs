using LunaFsw.Missions.Toml;

namespace LunaFsw.Missions.Vehicles;

/// <summary>Reads the <c>[imu]</c>, <c>[imu2]</c> and <c>[altimeter]</c> of a vehicle file.</summary>
internal static class SensorReader
{
    /// <summary>Of 45°. A beam that slants more says little about the ground below.</summary>
    private const double LeastDownwardShare = 0.7071;

    private static readonly Bounds LeverArmM = Bounds.PlusOrMinus(50);
    private static readonly Bounds AlignS = new(1, 600);

    public static ImuSpec ReadImu(TomlTable table) => ReadImu(table, alignS: null);

    /// <returns>Null if the file has none.</returns>
    public static ImuSpec? ReadSecondImu(TomlTable root, ImuSpec first)
    {
        var table = root.OptionalTable("imu2");
        return root.Has("imu2") ? ReadImu(table, first.AlignS) : null;
    }

    public static AltimeterSpec ReadAltimeter(TomlTable table)
    {
        var model = ModelName.Read(table);

        // The TF03 reports 180 m when it sees nothing, so no reading beyond that is a distance.
        var spec = new AltimeterSpec(table.Number("max_range_m", new(1, 180)), table.Number("noise_m", new(0, 5)), model);
        var direction = table.OptionalVector("direction", Bounds.PlusOrMinus(1_000_000)) ?? spec.Direction;
        var looksDown = -direction.Z > LeastDownwardShare * direction.Length;
        table.Require(looksDown, "direction", "the beam must point within 45° of −z; expected a direction such as [0, 0, -1]");
        return spec with
        {
            PositionM = table.OptionalVector("position_m", LeverArmM) ?? default,
            Direction = looksDown ? direction.Normalized() : spec.Direction,
            DirectionSigmaDeg = table.OptionalNumber("direction_sigma_deg", new(0, 10)) ?? 0,
            DelayMs = table.OptionalNumber("delay_ms", new(0, 250)) ?? 0,
        };
    }

    /// <param name="alignS">What the key defaults to; null if it is required.</param>
    private static ImuSpec ReadImu(TomlTable table, double? alignS)
    {
        var (model, usual) = (ModelName.Read(table), new ImuTolerances());
        return new ImuSpec(
            table.Number("gyro_noise_dps_rthz", new(0, 1)),
            table.Number("accel_noise_ug_rthz", new(0, 10_000)),
            table.Number("gyro_drift_dph", new(0, 3600)),
            table.Number("gyro_drift_time_s", new(1, 1_000_000)),
            alignS is null ? table.Number("align_s", AlignS) : table.OptionalNumber("align_s", AlignS) ?? alignS.Value,
            model)
        {
            Axes = ImuAxesReader.Read(table) ?? ImuAxes.Aligned,
            PositionM = table.OptionalVector("position_m", LeverArmM) ?? default,
            DelayMs = table.OptionalNumber("delay_ms", new(0, 20)) ?? 0,
            Tolerances = new(
                table.OptionalNumber("gyro_warming_dps_per_c", new(0, 1)) ?? usual.GyroWarmingDpsPerC,
                table.OptionalNumber("accel_warming_mg_per_c", new(0, 10)) ?? usual.AccelWarmingMgPerC,
                table.OptionalNumber("gyro_dps_per_g", new(0, 2)) ?? usual.GyroDpsPerG,
                table.OptionalNumber("position_sigma_m", new(0, 1)) ?? usual.PositionM,
                table.OptionalNumber("axes_sigma_deg", new(0, 5)) ?? usual.AxesDeg),
        };
    }
}
