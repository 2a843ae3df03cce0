namespace LunaFsw.Devices;

/// <summary>Benewake's altimeters that send the same nine-byte frame at 115200 baud.</summary>
internal enum BenewakeModel
{
    Tf03,
    TfLuna,

    /// <summary>The TFmini-S and TFmini Plus too.</summary>
    TfMini,
}

internal static class BenewakeModels
{
    /// <summary>The TF03 and TFmini may send the end of their range when they see nothing. A TF-Luna sends up to 9 m, unreliably.</summary>
    public static int FarthestCm(this BenewakeModel model) => model switch
    {
        BenewakeModel.TfLuna => 800,
        BenewakeModel.TfMini => 1199,
        _ => 17_999,
    };
}
