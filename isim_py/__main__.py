from isim_py.ui.cli import main

if __name__ == "__main__":
    main()
