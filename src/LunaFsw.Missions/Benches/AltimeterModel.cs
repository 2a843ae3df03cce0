namespace LunaFsw.Missions.Benches;

/// <summary>Benewake's altimeters that send the same nine-byte frame at 115200 baud.</summary>
internal enum AltimeterModel
{
    Tf03,
    TfLuna,

    /// <summary>The TFmini-S and TFmini Plus too.</summary>
    TfMini,
}

internal static class AltimeterModels
{
    public static string Name(this AltimeterModel model) => model switch
    {
        AltimeterModel.TfLuna => "TF-Luna",
        AltimeterModel.TfMini => "TFmini",
        _ => "TF03",
    };

    /// <summary>The TF03 and TFmini may send the end of their range when they see nothing. A TF-Luna sends up to 9 m, unreliably.</summary>
    public static int FarthestCm(this AltimeterModel model) => model switch
    {
        AltimeterModel.TfLuna => 800,
        AltimeterModel.TfMini => 1199,
        _ => 17_999,
    };
}
