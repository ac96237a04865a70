<?xml version="1.0" encoding="UTF-8"?>
<!-- A button is one line here, one in IsimRibbon.bas, and a function in isim_py/ui/ribbon. -->
<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">
  <ribbon>
    <tabs>
      <tab id="isim" label="ISIM">
        <group id="isim_group_application" label="Application">
          <button id="isim_new_application" label="New Application" imageMso="FileNew" size="large" onAction="IsimRibbon.IsimNewApplication" screentip="New Application" supertip="Make a data workbook and a sim workbook from a dataset, and open them."/>
          <button id="isim_import_sam" label="Import SAM" imageMso="ImportExcel" onAction="IsimRibbon.IsimImportSam" screentip="Import SAM" supertip="Make an application from a SAM in a CSV or Excel file, with default elasticities."/>
          <button id="isim_balance_sam" label="Balance SAM" imageMso="AutoSum" onAction="IsimRibbon.IsimBalanceSam" screentip="Balance SAM" supertip="Balance the SAM by cross-entropy. Zeros, signs, locked cells and a copy of the original are kept."/>
        </group>
        <group id="isim_group_setup" label="Setup">
          <button id="isim_period" label="Period" imageMso="DateAndTimeInsert" onAction="IsimRibbon.IsimPeriod" screentip="Period" supertip="Choose the last year to solve."/>
          <button id="isim_setup_parameters" label="Setup Parameters" imageMso="PropertySheet" onAction="IsimRibbon.IsimSetupParameters" screentip="Setup Parameters" supertip="Find an input of the reference run, such as an elasticity or a closure, and go to its sheet."/>
          <button id="isim_run_setup" label="Run Setup" imageMso="CalculateNow" onAction="IsimRibbon.IsimRunSetup" screentip="Run Setup" supertip="Calibrate the model and solve the reference run alone."/>
        </group>
        <group id="isim_group_simulations" label="Simulations">
          <button id="isim_scenario_manager" label="Scenario Manager" imageMso="WhatIfAnalysisMenu" size="large" onAction="IsimRibbon.IsimScenarioManager" screentip="Scenario Manager" supertip="Add, change and tick scenarios, and give them shocks."/>
          <button id="isim_sim_parameters" label="Sim Parameters" imageMso="ControlProperties" size="large" onAction="IsimRibbon.IsimSimParameters" screentip="Sim Parameters" supertip="Find a shock, closure or rule of the scenarios, and go to its sheet."/>
          <button id="isim_validate" label="Validate" imageMso="DataValidation" size="large" onAction="IsimRibbon.IsimValidate" screentip="Validate" supertip="Check both workbooks. Bad cells turn red, and the sheet errors says what to do."/>
          <button id="isim_run" label="Run" imageMso="MacroPlay" size="large" onAction="IsimRibbon.IsimRun" screentip="Run" supertip="Solve the reference run and the ticked scenarios, and write the reports into the sim workbook."/>
        </group>
        <group id="isim_group_analysis" label="Analysis">
          <button id="isim_decompose" label="Why did it move?" imageMso="TraceDependents" onAction="IsimRibbon.IsimDecompose" screentip="Why did it move?" supertip="Split the results of a scenario among its shocks."/>
          <button id="isim_sensitivity" label="How sure is it?" imageMso="ChartErrorBars" onAction="IsimRibbon.IsimSensitivity" screentip="How sure is it?" supertip="Solve the ticked scenarios for many draws of the elasticities, and show bands around the results."/>
        </group>
        <group id="isim_group_teaching" label="Teaching model">
          <button id="isim_initialise" label="Initialise" imageMso="Refresh" onAction="IsimRibbon.IsimInitialise" screentip="Initialise" supertip="Calibrate the teaching model, and show that its solution equals the base."/>
          <button id="isim_homogeneity_test" label="Homogeneity test" imageMso="Calculator" onAction="IsimRibbon.IsimHomogeneityTest" screentip="Homogeneity test" supertip="Raise the numeraire by 10%. Prices must follow, and volumes stay."/>
          <button id="isim_zero_tariff" label="Zero Tariff" imageMso="PercentStyle" onAction="IsimRibbon.IsimZeroTariff" screentip="Zero Tariff" supertip="Remove all tariffs."/>
          <button id="isim_full_trade" label="Full Trade" imageMso="HyperlinkInsert" onAction="IsimRibbon.IsimFullTrade" screentip="Full Trade" supertip="Remove all tariffs and export taxes."/>
        </group>
        <group id="isim_group_sheet" label="Sheet">
          <button id="isim_add_row" label="Add row" imageMso="SheetRowsInsert" onAction="IsimRibbon.IsimAddRow" screentip="Add row" supertip="Go to a new row of the table in view."/>
          <button id="isim_restore_defaults" label="Restore defaults" imageMso="Undo" onAction="IsimRibbon.IsimRestoreDefaults" screentip="Restore defaults" supertip="Put the dataset's entries back into the sheet in view, after asking."/>
        </group>
        <group id="isim_group_view" label="View">
          <button id="isim_navigation" label="Navigation" imageMso="FindDialog" onAction="IsimRibbon.IsimNavigation" screentip="Navigation" supertip="Search the sheets of both workbooks, and go to one."/>
          <button id="isim_reports" label="Reports" imageMso="ChartInsert" onAction="IsimRibbon.IsimReports" screentip="Reports" supertip="Go to a report of the last run."/>
          <button id="isim_log_and_files" label="Log and files" imageMso="FileOpen" onAction="IsimRibbon.IsimLogAndFiles" screentip="Log and files" supertip="Read the log of the last run, and see where the files are."/>
        </group>
        <group id="isim_group_settings" label="Settings">
          <button id="isim_datasets" label="Datasets" imageMso="DatabaseInsert" onAction="IsimRibbon.IsimDatasets" screentip="Datasets" supertip="Add your own data workbook to the list of datasets, remove it, or export one."/>
          <button id="isim_configuration" label="Configuration" imageMso="AddInManager" onAction="IsimRibbon.IsimConfiguration" screentip="Configuration" supertip="Choose the reports, their order and years, the pivot table, and your template folder."/>
        </group>
        <group id="isim_group_help" label="Help">
          <button id="isim_sheet_help" label="Help" imageMso="Help" onAction="IsimRibbon.IsimSheetHelp" screentip="Help" supertip="What the sheet in view means: its unit, range, codes and an example."/>
          <button id="isim_about" label="About" imageMso="Info" onAction="IsimRibbon.IsimAbout" screentip="About" supertip="The version of isim-py, and where it is installed."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
