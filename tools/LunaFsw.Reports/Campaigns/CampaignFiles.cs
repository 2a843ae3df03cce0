using LunaFsw.Campaigns.Output;
using LunaFsw.Campaigns.Statistics;
using LunaFsw.Campaigns.Storage;
using LunaFsw.Simulation.Output;

namespace LunaFsw.Reports.Campaigns;

/// <summary>The files that are made from a complete journal.</summary>
internal static class CampaignFiles
{
    public static CampaignSummary Write(CampaignFolder folder)
    {
        var (campaign, runs) = (folder.Manifest.Campaign, folder.Journal.InSeedOrder());
        var summary = new CampaignSummary(campaign, runs);
        var reproduction = new Reproduction(campaign, folder.Path);
        using var drafts = OutputFolder.At(folder.Path, [RunsCsv.FileName, Reproduction.FileName, FlightReport.FileName]);
        drafts.Write(RunsCsv.FileName, file => RunsCsv.Write(file, campaign, runs));
        drafts.Write(Reproduction.FileName, file => reproduction.Write(file, runs));
        drafts.Write(FlightReport.FileName, file => file.Write(CampaignReport.ToHtml(folder.Manifest, summary, reproduction)));
        drafts.Commit();
        return summary;
    }
}
