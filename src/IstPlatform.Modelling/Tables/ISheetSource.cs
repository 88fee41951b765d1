using IstPlatform.Modelling.Settings;

namespace IstPlatform.Modelling.Tables;

/// <summary>Gives the cells of a study's tables, whatever the format of their files.</summary>
internal interface ISheetSource
{
    /// <summary>Null, with a fault, where there is no such sheet or it cannot be read.</summary>
    /// <param name="name">A file, or a sheet of the study's workbook.</param>
    /// <param name="sheet">
    /// The sheet within that file. It may be left out where there is one, or one is named <paramref name="usual"/>.
    /// </param>
    Sheet? Find(Setting name, Setting sheet, string usual);
}
