/* Objects from releases whose ABI had no version call program_main. Linking one pulls this file in,
 * and so fails with a name that says what to do. Nothing else refers to it. */
int program_main(void);
int lamc_object_is_from_another_release_compile_it_again(void);

int program_main(void) {
    return lamc_object_is_from_another_release_compile_it_again();
}
